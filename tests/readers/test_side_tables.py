"""Clusters and matrices."""

import pytest
from reading import noticed, refused
from samples import DIMACS

import relaxed_voronoi as rv
from relaxed_voronoi._input.side.clusters import read_clusters
from relaxed_voronoi._input.side.matrix import read_matrix


@pytest.mark.parametrize(
    "text",
    [
        "vertex,cluster\n1,1\n2,1\n3,4\n4,4\n5,\n",
        ",Cluster,node\n0,4.0,4\n1,4.0,3\n2,1.0,2\n3,1.0,1\n4,NA,5\n",
        "1 1\n2 1\n3 4\n4 4\n",
        "1\n1\n4\n4\n-1\n",
    ],
)
def test_clusters_from_any_tool(read, save, text):
    assert read_clusters(save(text, "parts"), read(DIMACS)) == {1: 1, 2: 1, 3: 4, 4: 4, 5: None}


def test_clusters_with_names_of_their_own_and_faults(read, save):
    graph = read(DIMACS)
    assert read_clusters(save("id;region\n2;North\n"), graph)[2] == "North"
    with refused("line 3", 'vertex "6"'):
        read_clusters(save("vertex,cluster\n1,1\n6,1\n"), graph)
    with refused("line 3", "Keep one"):
        read_clusters(save("vertex,cluster\n1,1\n1,2\n"), graph)


@pytest.mark.parametrize("names", ["abc", (7, 8, 9)])
@pytest.mark.parametrize(
    "text",
    [
        "0 1.5 2\n1.5 0 3\n2 3 0\n",
        "C,A,B\n0,2,3\n2,0,1.5\n3,1.5,0\n",
        ";C;A;B\nA;2;0;1,5\nB;3;1,5;0\nC;0;2;3\n",
        "label,A,B,C\nC,2,3,0\nA,0,1.5,2\nB,1.5,0,3\n",
        "C,2,3,0\nA,0,1.5,2\nB,1.5,0,3\n",
        "source,target,distance\nA,B,1.5\nC,A,2\nB,C,3\n",
    ],
)
def test_a_matrix_is_put_in_the_callers_order(save, text, names):
    for letter, name in zip("ABC", names, strict=True):
        text = text.replace(letter, str(name))
    assert read_matrix(save(text), names, names).tolist() == [[0, 1.5, 2], [1.5, 0, 3], [2, 3, 0]]


def test_costs_by_site_names_with_rows_left_out(save):
    sites, path = rv.Sites(["sky", "sea"], [1, 3]), save("vertex,sea,sky\n2,5,6\n")
    with noticed("lacks 2 rows"):
        assert read_matrix(path, [1, 2, 3], sites, missing=0).tolist() == [[0, 0], [6, 5], [0, 0]]
    with refused("no row for 1"):
        read_matrix(path, [1, 2, 3], sites)


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        ("0,1\n", ["1 row"]),
        ("0,1,2,3\n", ["4 columns"]),
        (",a,b\na,0,\nb,1,0\n", ["line 2", "missing"]),
        (",a,b\na,0,1\nz,1,0\n", ["line 3", '"z"']),
        (",a,z\na,0,1\nb,1,0\n", ['"z"']),
        (",a,b\na,0,1\na,1,0\n", ["line 3", "twice"]),
    ],
)
def test_faults_of_a_matrix(save, text, phrases):
    with refused(*phrases):
        read_matrix(save(text), "ab", "ab")
