"""PyPSA, pandapower and MATPOWER, from files that need none of them."""

import re

import networkx as nx
import numpy as np
import pytest
from fields.samples import CASE, NET
from reading import edges, edges_of, noticed, refused

import relaxed_voronoi as rv

FOLDER = {
    "buses": "name,v_nom,x,y,carrier\n1,380,8,50,\n01,220,8,50,AC\n2,220,8.1,50,\n3,380,7.9,50,\n"
    "gas,1,8,50.1,gas\n",
    "lines": "name,bus0,bus1,length,s_nom,active\nA,01,2,5,100,True\nB,1,3,7,200,True\n"
    "C,2,3,1,50,False\n",
    "transformers": "name,bus0,bus1,s_nom\nT,1,01,500\n",
    "links": "name,bus0,bus1,bus2,length\nL,gas,2,3,20\n",
    "generators": "name,bus,p_nom\nG,1,10\nH,01,30\nI,3,5\nJ,3,6\n",
    "loads": "name,bus,p_set\nfixed,2,4\nvarying,2,\n",
    "loads-p_set": ",varying\n0,1\n1,3\n",
}


@pytest.fixture
def folder(tmp_path):
    def folder(**changes):
        (place := tmp_path / "grid").mkdir(exist_ok=True)
        for name, text in (FOLDER | changes).items():
            (place / f"{name}.csv").write_text(text)
        return place

    return folder


def total(graph, column):
    """Each cluster's sum, where every vertex is a terminal."""
    nodes = rv.reduce(graph, graph.names, together={}, method="voronoi", carry={column: "sum"})
    return dict(nodes.to_networkx().nodes(data=column))


def test_matpower(read):
    graph = read(CASE)
    assert edges_of(graph) == edges("1-2 0.25, 2-30 0.5")
    assert (graph.terminals, graph.weight, graph.directed) == ((1, 30), "reactance", False)
    assert total(graph, "load") == {1: 0, 2: 40, 30: 2.5}
    assert rv.read_terminals(None, graph, attribute="area=2").vertices == (30,)
    assert edges_of(read(CASE, weight="resistance")) == edges("1-2 0.01, 2-30 0.02")
    assert edges_of(read(CASE.replace("mpc.", "").replace("\n", "\r\n"), "a.m")) == edges_of(graph)


def test_a_case_is_never_run(read):
    with noticed("line 21: did not run 1 statement"):
        graph = read(CASE + "mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / 16;\n")
    assert edges_of(graph) == edges_of(read(CASE))


def test_dc_lines_are_named(read):
    with noticed("1 DC line"):
        assert edges_of(read(CASE + "mpc.dcline = [1 30 1 10 9];"))["1", "30"] == 0
    with noticed("left out the matrix branchdc"):
        assert edges_of(read(CASE + "mpc.branchdc = [\n1 2 0.05];")) == edges_of(read(CASE))


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        (CASE[: CASE.index("\t1\t30")], ["line 14", "cut short"]),
        (CASE[: CASE.index("mpc.branch")], ["mpc.branch", "cut short"]),
        (CASE[:-8], ["line 20", "cut short"]),
        (CASE.replace("0.25", "1/4"), ["line 15", '"1/4"', "never run"]),
        (CASE.replace("-5e-1", "0,5"), ["line 16", "14 values"]),
        (CASE.replace("\t2\t30", "\t2\t31"), ["line 16", "no bus 31"]),
        (CASE.replace("360;\n];", "360;\n] * 2;"), ["mpc.branch", "savecase"]),
    ],
)
def test_faults_in_a_case(read, text, phrases):
    with refused(*phrases):
        read(text)


def test_a_real_case(shared_data):
    file, expected = shared_data / "files" / "pglib_opf_case300_ieee.m", nx.MultiGraph()
    for row in np.loadtxt(
        re.findall(r"(.*);", file.read_text().split("branch = [")[1].split("]")[0])
    ):
        expected.add_edge(int(row[0]), int(row[1]), weight=abs(row[3]))
    graph = rv.read_graph(file)
    table = nx.floyd_warshall_numpy(expected, list(graph.names))
    np.testing.assert_allclose(rv.terminal_distances(graph, graph.names), table)


def test_a_pypsa_folder(folder):
    graph = rv.read_graph(folder())
    assert edges_of(graph) == edges("01-2 5, 1-3 7, 1-01 0, gas-2 20, gas-3 20")
    assert (graph.terminals, graph.geographic, graph.directed) == (("01", "3"), True, False)
    assert total(graph, "load")["2"] == 6
    assert total(graph, "generation")["3"] == 11
    assert edges_of(rv.read_graph(folder(), where={"active": [True, False]}))["2", "3"] == 1


def test_transformers_stay_inside_clusters_and_carriers_apart(folder):
    graph = rv.read_graph(folder())
    busmap = rv.reduce(graph, ["2", "3"]).busmap
    assert busmap["1"] == busmap["01"]
    assert busmap["gas"] == "gas"
    assert rv.reduce(graph, ["2", "3"], regions="none").busmap["gas"] != "gas"
    with refused('"1"', '"01"'):
        rv.reduce(graph, ["1", "01"])


def test_carriers_stay_apart_within_regions_of_one_s_own(folder):
    graph = rv.read_graph(folder())
    countries = {"1": "A", "01": "A", "2": "B", "3": "A", "gas": "A"}
    busmap = rv.reduce(graph, ["3"], regions=countries).busmap
    assert busmap.to_dict() == {"1": "3", "01": "3", "2": "2", "3": "3", "gas": "gas"}


def test_a_link_without_a_length_is_named_if_it_leads_elsewhere(folder):
    with noticed("0 km for 1 branch without a length between buses in different places, such as"):
        graph = rv.read_graph(folder(links="name,bus0,bus1,bus2\nL,gas,2,3\n"))
    assert edges_of(graph)["2", "gas"] == 0


def test_the_defaults_do_no_harm_where_transformers_are_left_out(folder):
    graph = rv.read_graph(folder(), where={"component": "Line"})
    assert rv.reduce(graph).busmap["1"] == "3"


def test_the_command_writes_a_busmap_in_which_an_island_stays(folder, command):
    grid = folder(buses=FOLDER["buses"] + "island,1,9,51,AC\n")
    assert command(f"reduce {grid} --out out/").status == 0
    lines = (grid.parent / "out" / "busmap.csv").read_text().split()
    assert lines == ["name,busmap", "1,01", "01,01", "2,01", "3,3", "gas,gas", "island,island"]
    assert command(f"reduce {grid} --out {grid}/lines.csv").status != 0
    assert (grid / "lines.csv").read_text() == FOLDER["lines"]


@pytest.mark.parametrize(
    ("changes", "phrases"),
    [
        ({"lines": FOLDER["lines"][:-14]}, ["lines.csv, line 4"]),
        ({"lines": FOLDER["lines"][:-12]}, ["lines.csv, line 4"]),
        ({"lines": FOLDER["lines"][:-3]}, ["lines.csv, line 4", '"Fal"']),
        ({"buses": FOLDER["buses"].rpartition("gas,1")[0]}, ["links.csv, line 2", 'no bus "gas"']),
    ],
)
def test_a_folder_that_is_cut_short(folder, changes, phrases):
    with refused(*phrases):
        rv.read_graph(folder(**changes))


def test_a_folder_of_plain_tables_under_pypsa_s_names(tmp_path):
    tables = {
        "buses": "bus_id,voltage\n1,380\n2,380\n3,220\n",
        "lines": "line_id,bus0,bus1,length\n7,1,2,4100\n",
        "transformers": "transformer_id,bus0,bus1\n8,2,3\n",
        "generators": "generator_id,bus_id\n9,1\n",
    }
    for name, text in tables.items():
        (tmp_path / f"{name}.csv").write_text(text)
    assert edges_of(rv.read_graph(tmp_path)) == edges("1-2 4100, 2-3 0")


def test_pandapower_s_json(read):
    graph = read(NET)
    assert edges_of(graph) == edges("0-1 4, 1-2 5, 2-3 0, 3-5 0")
    assert (list(graph.names), graph.terminals) == (list(range(7)), (0,))
    assert total(graph, "load")[1] == 1
    with refused("cut short"):
        read(NET[:-100])
    with refused("line 1", "no bus 9"):
        read(NET.replace("[1, 2, 5", "[1, 9, 5"))
