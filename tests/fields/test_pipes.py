"""EPANET's input files."""

import numpy as np
import pytest
from fields.samples import MODEL
from reading import edges, edges_of, noticed, refused

import relaxed_voronoi as rv

PIPE, PUMP = "PIPE 3 STATUS IS OPEN", "PUMP p STATUS IS OPEN"
OPEN = edges("a-b 100, b-c 250, c-tower 40, lake-a 0") | {("c", "d d"): 0}


def with_lines(**sections):
    text = MODEL
    for title, lines in sections.items():
        text = text.replace(f"[{title}]\n", f"[{title}]\n{lines}\n")
    return text


def test_a_model(read):
    graph = read(MODEL)
    assert edges_of(graph) == OPEN
    assert (graph.terminals, graph.directed) == (("lake", "tower"), False)
    assert rv.read_terminals(None, graph, attribute="demand").vertices == ("a", "c")
    minor = rv.reduce(graph, ["a"], carry={"demand": "sum"}).to_networkx()
    assert minor.nodes["a"]["demand"] == pytest.approx(0.0045)


@pytest.mark.parametrize("units", ["Units GPM", "UNITS cfs", ""])
def test_feet_become_metres(read, units):
    assert edges_of(read(MODEL.replace("Units LPS", units)))["a", "b"] == pytest.approx(30.48)


def test_pumps_and_check_valves_lead_one_way_on_request(read):
    assert rv.terminal_distances(read(MODEL, directed=True)).tolist() == [[0, 390], [np.inf, 0]]


def test_status(read):
    changed = edges_of(read(with_lines(STATUS="3 Open\n2 closed\np 0\nv 0")))
    assert changed == edges("a-b 100, a-c 10, c-tower 40") | {("c", "d d"): 0}
    assert read(with_lines(STATUS="1 2 Closed")).edge_count == len(OPEN) - 2
    scheduled = with_lines(STATUS="p Closed").replace("HEAD 1", "HEAD 1 PATTERN night")
    assert edges_of(read(scheduled)) == OPEN


@pytest.mark.parametrize(
    ("lines", "opens"),
    [
        ({"CONTROLS": "LINK 3 OPEN AT TIME 2"}, True),
        ({"CONTROLS": "LINK 3 CLOSED AT TIME 2"}, False),
        ({"RULES": f"RULE 1\nIF TANK tower LEVEL < 1\nTHEN {PUMP}\nAND {PIPE}"}, True),
        ({"RULES": f"RULE 1\nIF TANK tower LEVEL < 1\nAND {PIPE}\nTHEN {PUMP}"}, False),
    ],
)
def test_a_link_that_a_control_opens_is_in_service(read, lines, opens):
    text = with_lines(**lines)
    with noticed("--where at_start=open" if opens else "out of service"):
        assert (("a", "c") in edges_of(read(text))) == opens
    assert edges_of(read(text, where={"at_start": "open"})) == OPEN


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        (MODEL[: MODEL.index(" 3 a c")], ["[END]", "cut short"]),
        (MODEL.replace("250", "2,5"), ["line 16", '"2,5"']),
        (MODEL.replace("250 150 130", ""), ["line 16", "no length"]),
        (MODEL.replace("2 b c", "2 b z"), ["line 16", 'no node "z"']),
        (MODEL.replace("2 b c", "1 b c"), ["line 16", "second link"]),
        (MODEL.replace("Closed", "Shut"), ["line 17", '"Shut"']),
        (MODEL.replace("LPS", "pints"), ["line 30", '"pints"']),
        (with_lines(STATUS="9 Open"), ["line 27", 'no link "9"']),
    ],
)
def test_faults(read, text, phrases):
    with refused(*phrases):
        read(text)
