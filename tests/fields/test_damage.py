"""A damaged file gives a graph or an `InputError`, and a model that is cut short no other graph."""

import random
from contextlib import suppress

import pytest
from fields import samples
from reading import edges_of

import relaxed_voronoi as rv

FORMATS = {
    "GML": "gml",
    "GEXF": "gexf",
    "PAJEK": "pajek",
    "MATSIM": "matsim",
    "NODE_LINK": "node-link",
    "CASE": "matpower",
    "MODEL": "epanet",
    "NET": "pandapower",
    "HYBRID": "newick",
    "SAMPLE": "nexus",
}
PIECES = [*"[]{}(),:;'\"#*%= \n-0a", "", "null", "1e999", "nan", "[]", "{}", "true", "²", "#H1"]


@pytest.mark.parametrize("name", FORMATS)
def test_small_changes(read, name):
    text, rng = getattr(samples, name), random.Random(0)
    assert read(text, format=FORMATS[name]).edge_count
    for _ in range(50):
        at = rng.randrange(len(text))
        changed = text[:at] + rng.choice(PIECES) + text[at + rng.choice([0, 1, 1, 3, 9]) :]
        with suppress(rv.InputError):
            assert isinstance(read(changed, format=FORMATS[name]), rv.Graph)


@pytest.mark.parametrize("name", ["GML", "GEXF", "MATSIM", "NODE_LINK", "CASE", "MODEL", "NET"])
def test_cut_short(read, name):
    text = getattr(samples, name)
    whole = edges_of(read(text))
    for end in range(1, len(text), 7):
        with suppress(rv.InputError):
            assert edges_of(read(text[:end], format=FORMATS[name])) == whole
