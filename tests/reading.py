"""What the tests of the readers share."""

import re
import warnings
from contextlib import contextmanager

import pytest

import relaxed_voronoi as rv


def edges_of(graph):
    """{("a", "b"): weight}, with each pair spelled as text and sorted."""
    matrix, names = graph.to_scipy().tocoo(), list(map(str, graph.names))
    entries = zip(matrix.row, matrix.col, matrix.data.tolist(), strict=True)
    return {tuple(sorted((names[u], names[v]))): weight for u, v, weight in entries}


def edges(text):
    """`edges_of` a graph that is written as "a-b 1, b-c 2"."""
    listed = (edge.replace("-", " ", 1).split() for edge in text.split(","))
    return {tuple(sorted((u, v))): float(weight) for u, v, weight in listed}


@contextmanager
def refused(*phrases):
    with pytest.raises(rv.InputError) as caught:
        yield
    for phrase in phrases:
        assert phrase in str(caught.value)


@contextmanager
def noticed(*phrases):
    """Each phrase stands in exactly one notice. With no phrases, there is no notice."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", rv.InputWarning)
        yield
    messages = [str(warning.message) for warning in caught]
    assert phrases or not messages
    for phrase in phrases:
        assert sum(phrase in message for message in messages) == 1, messages


def arcs_of(graph):
    """{("a", "b"): weight} for each way that can be taken, with names spelled as text."""
    matrix, names = graph.to_scipy().tocoo(), list(map(str, graph.names))
    entries = zip(matrix.row, matrix.col, matrix.data.tolist(), strict=True)
    return {(names[u], names[v]): weight for u, v, weight in entries}


def arcs(text):
    """`arcs_of` a graph that is written as "a>b 1, b-c 2"."""
    found = {}
    for u, sign, v, weight in re.findall(r"(\w+)([->])(\w+) ([\d.]+)", text):
        found |= {(u, v): float(weight)} | ({(v, u): float(weight)} if sign == "-" else {})
    return found


def distance(graph, start, end):
    return rv.terminal_distances(graph, [start, end])[0, 1]
