import copy

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.sparse as sp
from reading import edges, edges_of, noticed, refused

import relaxed_voronoi as rv


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_of_each_kind(kind):
    network = kind()
    network.add_weighted_edges_from(
        [("a", (0, 1), 110), ("a", (0, 1), 100), (7, "a", 0), (7, 7, 1)]
    )
    network.add_node("lone")
    before = copy.deepcopy(network)
    with noticed("1 loop", *["2 one-way edges"] * network.is_directed()):
        graph = rv.as_graph(network)
    assert graph.names == ["a", (0, 1), 7, "lone"]
    assert edges_of(graph) == {("(0, 1)", "a"): 100, ("7", "a"): 0}
    assert nx.utils.graphs_equal(network, before)


@pytest.mark.parametrize("given", [["a", (0, 1), 7, "7"], range(4)])
def test_names_find_an_index_as_a_tuple_does(given):
    names = rv.as_graph(nx.path_graph(given)).names
    assert [names.index(name) for name in given] == [0, 1, 2, 3]
    assert names.index(given[2], -2, -1) == 2
    for absent in [("8",), ([],), (given[1], 2), (given[1], 0, 1)]:
        with pytest.raises(ValueError):  # noqa: PT011
            names.index(*absent)


def test_networkx_weights_and_positions():
    network = nx.Graph([("a", "b", {"length": "12.5"}), ("b", "c", {"length": 1, "lanes": 2})])
    nx.set_node_attributes(network, {"a": (0, 1), "b": np.array([2, 3])}, "pos")
    graph = rv.as_graph(network)
    assert (edges_of(graph), graph.weight) == (edges("a-b 12.5, b-c 1"), "length")
    np.testing.assert_equal(graph.coordinates, [[0, 1], [2, 3], [np.nan, np.nan]])
    with refused('the edge from "a" to "b"', "default_weight"):
        rv.as_graph(network, weight="lanes")
    assert edges_of(rv.as_graph(network, weight="lanes", default_weight=9))["a", "b"] == 9
    with noticed("no weights"):
        assert rv.as_graph(nx.path_graph(3)).to_scipy().sum() == 4


@pytest.mark.parametrize("weight", [-1, float("nan"), float("inf"), "far", None, [1, 2], 1j])
def test_a_bad_weight_names_its_edge(weight):
    with refused('"b" to "c"'):
        rv.as_graph(nx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": weight})]))


def test_a_terminal_at_the_end_of_a_one_way_street():
    streets = nx.DiGraph()
    streets.add_weighted_edges_from([("a", "b", 1), ("b", "a", 1), ("b", "end", 2)])
    with noticed("1 one-way edge"):
        assert rv.terminal_distances(streets, ["end", "a"])[0, 1] == 3


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"])
@pytest.mark.parametrize("kind", [sp.csr_array, sp.csr_matrix])
def test_every_sparse_format(kind, layout):
    matrix = kind([[0, 2, 0], [2, 0, 3], [0, 3, 0]]).asformat(layout)
    assert edges_of(rv.as_graph(matrix)) == edges("0-1 2, 1-2 3")


def test_duplicate_entries_are_never_summed():
    assert edges_of(rv.as_graph(sp.coo_array(([100, 110], ([0, 0], [1, 1])), (2, 2)))) == edges(
        "0-1 100"
    )


@pytest.mark.parametrize("dtype", [np.float32, bool, np.float64])
def test_unsorted_read_only_csr_with_wide_indices_is_left_untouched(dtype):
    matrix = sp.csr_array((3, 3), dtype=dtype)
    arrays = np.ones(4, dtype), np.array([1, 2, 0, 1], np.int64), np.array([0, 1, 3, 4], np.int64)
    matrix.data, matrix.indices, matrix.indptr = arrays
    for array in arrays:
        array.flags.writeable = False
    assert edges_of(rv.as_graph(matrix)) == edges("0-1 1, 1-2 1")
    assert matrix.indices.tolist() == [1, 2, 0, 1]


FRAME = pd.DataFrame({"u": [1, 2], "v": [2, 3], "Length": [1.5, 0]})


@pytest.mark.parametrize(
    "frame",
    [
        FRAME,
        FRAME.convert_dtypes(),
        FRAME.astype({"u": "category", "v": float, "Length": str}),
        FRAME.assign(key=0).set_index(["u", "v", "key"]),
        FRAME.assign(Length=pd.to_timedelta([1.5, 0], "s")),
        FRAME.set_axis([0, 1, 2], axis=1),
        pa.table(FRAME),
    ],
)
def test_data_frames(frame):
    before = copy.deepcopy(frame)
    graph = rv.as_graph(frame)
    assert graph.names == [1, 2, 3]
    assert edges_of(graph) == edges("1-2 1.5, 2-3 0")
    assert frame.equals(before)


@pytest.mark.parametrize("spell", [int, str])
def test_a_long_table_keeps_names_in_order_of_mention(spell, tmp_path):
    ends = np.random.default_rng(0).integers(10**12, 10**12 + 30_000, (60_000, 2))
    frame = pd.DataFrame(ends, columns=["u", "v"]).astype(spell)
    frame.assign(w="1.5").to_parquet(path := tmp_path / "edges", row_group_size=25_000)
    expected = list(dict.fromkeys(map(spell, ends.ravel().tolist())))
    assert rv.as_graph(frame).names == rv.read_graph(path).names == expected
    frame.loc[7, "v"] = None
    with refused("index 7", "empty"):
        rv.as_graph(frame)


def test_faults_of_frames():
    with refused("index 'second'", "negative"):
        rv.as_graph(FRAME.assign(Length=[1, -1]).set_axis(["first", "second"]))
    with refused("index 1", '"v" is empty'):
        rv.as_graph(FRAME.assign(v=[2, None]))
    with refused('"capacity", "voltage"', "weight="):
        rv.as_graph(FRAME.drop(columns="Length").assign(capacity=1, voltage=2))
    with refused("matrix"):
        rv.as_graph(nx.to_pandas_adjacency(nx.path_graph(3)))
    with refused("read_graph"):
        rv.as_graph("roads.csv")
