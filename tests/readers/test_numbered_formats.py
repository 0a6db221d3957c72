"""STP, DIMACS, METIS, Matrix Market, npz and TNTP."""

import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from reading import edges, edges_of, noticed, refused
from samples import DIMACS, MATRIX_MARKET, METIS, STP, TNTP

import relaxed_voronoi as rv

EXPECTED = edges("1-2 5, 2-3 0, 3-4 2")
SAMPLES = {"stp": STP, "dimacs": DIMACS, "metis": METIS, "mtx": MATRIX_MARKET, "tntp": TNTP}


@pytest.mark.parametrize("kind", SAMPLES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", " \t\n"])
def test_told_by_content_with_the_files_own_numbers(read, kind, line_end):
    graph = read(SAMPLES[kind].replace("\n", line_end).encode("utf-8-sig"), "misnamed.csv")
    assert edges_of(graph) == EXPECTED
    assert graph.names == [1, 2, 3, 4, 5]


@pytest.mark.parametrize(
    ("text", "old", "new", "phrases"),
    [
        (STP, "E 3 4 2", "E 3 6 2", ["line 10", '"6"', "1 to 5"]),
        (STP, "E 3 4 2", "E 0 4 2", ["line 10", '"0"']),
        (STP, "E 3 4 2", "E 3 4 -2", ["line 10", "negative"]),
        (STP, "E 3 4 2\n", "", ["declares 3 edges", "has 2"]),
        (STP, "T 4", "T 9", ["line 15", '"9"']),
        (STP, STP[STP.index("T 4") :], "", ["no END", "cut short"]),
        (STP, STP[STP.index("SECTION Terminals") :], "", ["EOF", "cut short"]),
        (STP, "Nodes 5", "Nodes 99999999999", ["limit", "RELAXED_VORONOI_MAX_GB"]),
        (DIMACS, "a 3 4 2", "a 3 6 2", ["line 6", '"6"', "1 to 5"]),
        (DIMACS, "a 3 4 2", "a 3 4.5 2", ["line 6", '"4.5"']),
        (DIMACS, "a 3 4 2", "a 3 4", ["line 6", '"a 3 4"']),
        (DIMACS, "a 3 4 2\n", "", ["declares 4 edges", "has 3"]),
        (DIMACS, "sp 5", "sp 4000000000", ["limit"]),
        (METIS, "3 2\n", "6 2\n", ["line 7", '"6"']),
        (METIS, "3 2\n", "", ["declares 3 edges", "5 ends"]),
        (METIS, "3 2\n", "3\n", ["line 7", "lacks a weight"]),
        (MATRIX_MARKET, "4 3 2", "6 3 2", ["line 6", '"6"']),
        (MATRIX_MARKET, "4 3 2\n", "", ["declares 3 entries"]),
        (MATRIX_MARKET, "5 5 3", "5 6 3", ["not square"]),
        (MATRIX_MARKET, "real", "complex", ["real matrix"]),
        (TNTP, "\t3\t4\t", "\t3\t6\t", ["line 10", '"6"']),
        (TNTP, "LINKS> 3", "LINKS> 4", ["declares 4 links", "has 3"]),
        (TNTP, "\t30\t2\t0.15\t4\t0\t0\t1;", "\t30", ["line 10"]),
    ],
)
def test_faults_are_reported(read, text, old, new, phrases):
    assert old in text
    with refused(*phrases):
        read(text.replace(old, new), "file.graph" if text is METIS else "file")


def test_stp_terminals_coordinates_and_the_pace_form(read):
    graph = read(STP)
    assert graph.terminals == (1, 4)
    assert graph.coordinates[1].tolist() == [3, 4]
    pace = STP[STP.index("SECTION Graph") : STP.index("SECTION Coordinates")]
    pace += "SECTION Tree Decomposition\ns td 1 5 5\nb 1 1 2 3 4 5\nEND\nEOF\n"
    assert edges_of(read(pace.lower())) == EXPECTED


def test_dimacs_takes_the_coordinates_beside_it(read, save):
    rows = "".join(f"v {v} -7353076{v} 4108539{v}\n" for v in range(1, 6))
    save("c places\np aux sp co 5\n" + rows, "roads.co")
    with noticed("roads.co: read", "took the coordinates", "2 one-way edges"):
        graph = read(DIMACS, "roads.gr")
    assert graph.geographic
    assert graph.coordinates[0].tolist() == [-73.530761, 41.085391]
    assert read(DIMACS, "roads.gr", geographic=False).coordinates[0, 0] == -73530761


def test_a_companion_that_does_not_fit_is_left_out(read, save):
    save("p aux sp co 1\nv 7 0 0\n", "roads.co")
    with noticed("left out the coordinates"):
        assert read(DIMACS, "roads.gr").coordinates is None


@pytest.mark.parametrize("text", ["p edge 3 2\ne 1 2\ne 2 3\n", "c x\np tw 3 2\n1 2\n2 3\n"])
def test_dimacs_without_weights(read, text):
    assert edges_of(read(text)) == edges("1-2 1, 2-3 1")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("4 2\n\n3\n% between\n2 4\n3\n", "2-3 1, 3-4 1"),
        ("3 2 10\n7 2\n8 1 3\n9 2\n", "1-2 1, 2-3 1"),
        ("3 2 011 2\n7 7 2 4\n8 8 1 4 3 6\n9 9 2 6\n", "1-2 4, 2-3 6"),
        ("2 1 111\n5 7 2 4\n5 8 1 4\n", "1-2 4"),
        ("3 3\n2 3\n1 3\n1 2\n", "1-2 1, 2-3 1, 1-3 1"),
    ],
)
def test_metis_forms(read, text, expected):
    assert edges_of(read(text, "file.graph")) == edges(expected)


def test_an_edge_list_that_begins_like_metis_is_an_edge_list(read):
    assert edges_of(read("2 1\n1 3\n3 4\n")) == edges("1-2 1, 1-3 1, 3-4 1")
    assert edges_of(read("2 1 1\n2 7\n1 7\n".replace(" 7", " 3 7"))) == edges("1-2 1, 2-3 7, 1-3 7")
    assert edges_of(read("3 3\n2 3\n1 3\n1 2\n", format="csv")) == edges("1-2 1, 2-3 1, 1-3 1")


def random_matrix():
    upper = sp.triu(sp.random_array((12, 12), density=0.3, random_state=3), 1)
    return (upper + upper.T).tocsr()


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
def test_matrix_market_as_scipy_writes_it(read, dense, symmetry):
    matrix, file = random_matrix(), io.BytesIO()
    scipy.io.mmwrite(file, matrix.toarray() if dense else matrix, symmetry=symmetry, precision=17)
    assert np.array_equal(read(file.getvalue()).to_scipy().toarray(), matrix.toarray())


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "dia", "bsr"])
def test_npz(read, layout):
    matrix, file = random_matrix(), io.BytesIO()
    sp.save_npz(file, matrix.asformat(layout))
    graph = read(file.getvalue())
    assert graph.names == range(12)
    assert (graph.to_scipy() != matrix).nnz == 0
    assert graph.edge_count == matrix.nnz // 2


@pytest.mark.parametrize(
    ("change", "phrase"),
    [
        ({"data": np.array([{}], object)}, "pickled"),
        ({"shape": np.array([10**10, 10**10])}, "limit"),
        ({"indices": np.array([7])}, "damaged"),
        ({"data": np.array([-1.0])}, "negative"),
    ],
)
def test_bad_npz(read, change, phrase):
    arrays = {"format": b"csr", "shape": (2, 2), "data": [1.0], "indices": [1], "indptr": [0, 1, 1]}
    np.savez(file := io.BytesIO(), **arrays | change)
    with refused(phrase):
        read(file.getvalue())


def test_tntp_zones_weights_and_nodes(read, save):
    save("Node\tX\tY\t;\n" + "".join(f"{v}\t{v}000\t7\t;\n" for v in range(1, 6)), "a_node.tntp")
    with noticed("through 2 closed zones"):
        graph = read(TNTP, "a_net.tntp")
    assert (graph.terminals, graph.weight) == ((1, 2), "free_flow_time")
    assert graph.coordinates[4].tolist() == [5000, 7]
    assert edges_of(read(TNTP, weight="length")) == edges("1-2 10, 2-3 20, 3-4 30")
    older = TNTP.replace("init_node\tterm_node", "Init node \tTerm node").replace(
        "_flow_", " Flow "
    )
    assert edges_of(read(older)) == EXPECTED


def test_tntp_with_a_models_own_numbers(read, save):
    text = TNTP.replace("NODES> 5", "NODES> 4").replace("\t3\t4\t", "\t3\t7040\t")
    nodes = save("node x y\n7040 5 6\n1 0 0\n2 0 1\n3 0 2\n", "nodes.tntp")
    graph = read(text, vertices=nodes)
    assert edges_of(graph) == edges("1-2 5, 2-3 0, 3-7040 2")
    assert graph.coordinates[graph.names.find(7040)].tolist() == [5, 6]
    assert rv.reduce(graph).minor.edge_count == 1
