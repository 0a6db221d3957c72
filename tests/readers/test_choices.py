"""Status, mode, `where` and `speed`, and the report of what was done."""

import io
import json
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading import distance, edges, edges_of, noticed, refused

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import details, listing
from relaxed_voronoi._input.records.request import weights_as_costs
from relaxed_voronoi._input.side import columns

GRID = "from_bus,to_bus,length_km,in_service\n0,1,4,True\n1,2,5,True\n0,2,1,False\n"
ROADS = "from,to,km,kind,lanes,kph\na,b,6,road,2,60\nb,c,4,Ramp,1,40\na,c,,ferry,,\n"


@pytest.fixture(params=["csv", "frame", "parquet", "xlsx", "networkx"])
def load(request, read):
    """Each form in which a table may come."""

    def load(text, **options):
        frame, file = pd.read_csv(io.StringIO(text)), io.BytesIO()
        if request.param == "networkx":
            frame = nx.from_pandas_edgelist(frame, *frame.columns[:2], edge_attr=True)
        if request.param in ("frame", "networkx"):
            return rv.as_graph(frame, **options)
        if request.param != "csv":
            (frame.to_parquet if request.param == "parquet" else frame.to_excel)(file, index=False)
        return read(file.getvalue() or text, **options)

    return load


def test_an_edge_out_of_service_is_left_out(load):
    with noticed("1 edge out of service"):
        assert distance(load(GRID), 0, 2) == 9
    with noticed():
        assert distance(load(GRID, where={"in_service": [True, False]}), 0, 2) == 1
    assert edges_of(load(GRID, where={"IN_SERVICE": "false"})) == edges("0-2 1")


@pytest.mark.parametrize(
    ("ends", "column", "kept", "out"),
    [
        ("u,v", "active", "1", "0"),
        ("u,v", "status", "1.0", "0.0"),
        ("u,v", "Status", "Open", "CLOSED"),
        ("u,v", "status", "", "out of service"),
        ("u,v", "state", "active", "inactive"),
        ("u,v", "is_closed", "no", "yes"),
        ("u,v", "out_of_service", "f", "t"),
        ("fbus,tbus", "BR_STATUS", "1", "0"),
        ("from_bus,to_bus", "closed", "True", "False"),
        ("bus0,bus1", "status", "closed", "open"),
    ],
)
def test_the_words_for_status(read, ends, column, kept, out):
    with noticed("1 edge out of service"):
        graph = read(f"{ends},km,{column}\na,b,1,{kept}\nb,c,,{out}\n")
    assert (edges_of(graph), graph.names) == (edges("a-b 1"), ["a", "b", "c"])


@pytest.mark.parametrize(
    "text",
    [
        "status\na,b,1,existing\nb,c,2,planned",
        "status\na,b,1,0\nb,c,2,3",
        "planned\na,b,1,\nb,c,2,1",
    ],
)
def test_a_status_that_is_not_clear_is_named_and_not_used(read, text):
    with noticed("--where"):
        graph = read("u,v,km," + text)
    assert graph.edge_count == 2
    assert list(details(graph).report.unused.values()) == ["--where"]


def test_a_vertex_out_of_service_takes_its_edges_along(read, save):
    buses = save("bus,x,y,in_service\na,0,0,1\nb,100,0,0\nc,200,0,1\n", "buses")
    lines = "bus0,bus1,km\na,b,1\nb,c,1\na,c,5\n"
    with noticed("1 vertex out of service"):
        graph = read(lines, vertices=buses)
    assert (edges_of(graph), graph.coordinates[:, 0].tolist()) == (edges("a-c 5"), [0, 200])
    assert columns.vertex_values(graph, "x", "carry") == ["0", "200"]
    assert read(lines, vertices=buses, where={"in_service": [0, 1]}).edge_count == 3


@pytest.mark.parametrize(
    ("column", "road", "path"),
    [
        ("allowed_uses", "auto", "walk"),
        ("allowed_us", "bike; AUTO", "walk;bike"),
        ("modes", '"car,bus"', "walk"),
        ("modes", "ct", "wb"),
        ("highway", "motorway", "\"['footway', 'steps']\""),
    ],
)
def test_modes(read, column, road, path):
    text = f"from,to,length,{column}\n1,2,1000,{road}\n2,3,1000,{road}\n1,3,100,{path}\n"
    with noticed():
        assert distance(read(text, mode="drive"), 1, 3) == 2000
    assert edges_of(read(text, mode="walk")) == edges("1-3 100")
    with noticed("modes are mixed"):
        assert distance(read(text), 1, 3) == 100


def test_modes_heed_openstreetmaps_access_tags(read):
    text = "u,v,km,highway,access,foot\na,b,1,primary,,no\nb,c,2,service,private,yes\nc,d,3,,,\n"
    assert edges_of(read(text, mode="drive")) == edges("a-b 1")
    assert edges_of(read(text, mode="walk")) == edges("b-c 2")


def test_where(load):
    assert edges_of(load(ROADS, where={"kind": ["road", "ramp"]})) == edges("a-b 6, b-c 4")
    assert edges_of(load(ROADS, where={"lanes": "2"})) == edges("a-b 6")
    assert edges_of(load(ROADS, where={"lanes": (1, 2), "kind": "ramp"})) == edges("b-c 4")
    with noticed('Did you mean "Ramp"'):
        load(ROADS, where={"kind": ["road", "rmp"]})


def test_speed(load):
    roads = {"kind": ["road", "ramp"]}
    graph = load(ROADS, speed="kph", where=roads)
    assert (edges_of(graph), graph.weight) == (edges("a-b 0.1, b-c 0.1"), "km / kph")
    assert edges_of(load(ROADS, speed=2, where=roads)) == edges("a-b 3, b-c 2")
    assert edges_of(load("u,v,weight,length\na,b,1,8\n", speed="4")) == edges("a-b 2")


@pytest.mark.parametrize(
    ("options", "phrases"),
    [
        ({"where": {"knd": "road"}}, ['Did you mean "kind"', "--where"]),
        ({"where": {"kind": "rail"}}, ['"rail"', '"road", "Ramp", "ferry"']),
        ({"where": {"kind": "road", "lanes": 1}}, ["no edge", "is left"]),
        ({"where": "kind=road"}, ["dict"]),
        ({"where": {"kind": []}}, ["at least one"]),
        ({"mode": "drive"}, ["no column of modes"]),
        ({"mode": "fly"}, ['"fly"']),
        ({"speed": "kph", "default_weight": 1}, ["line 4", "speed is missing"]),
        ({"speed": "mph"}, ['Did you mean "kph"']),
        ({"speed": 0, "default_weight": 1}, ["speed is 0"]),
        ({"directed": "yes"}, ["True or False"]),
    ],
)
def test_options_that_do_not_fit(read, options, phrases):
    with refused(*phrases):
        read(ROADS, **options)


def test_a_graph_cannot_be_filtered_again(read):
    graph = read(ROADS, where={"kind": "road"})
    assert rv.as_graph(graph, where={"kind": "road"}) is graph
    with refused("where=", "the call that made it"):
        rv.as_graph(graph, where={"kind": "ramp"})


def test_the_report(read):
    text = "u,v,km,oneway,active\na,b,1,yes,1\nb,c,2,no,0\nc,c,3,no,1\n"
    with noticed("out of service", "1 loop", "--directed"):
        report = details(read(text, speed=np.float64(2))).report
    said = json.loads(json.dumps(report.as_dict()))
    assert said["columns"] == {
        "ends": ["u", "v"],
        "weight": ["km"],
        "direction": ["oneway"],
        "status": ["active"],
    }
    assert said["dropped"] == {"edges out of service": 1, "loops": 1}
    assert (said["unused"], said["options"]) == ({"direction": "--directed"}, {"speed": 2})
    assert len(said["notices"]) == 3
    assert "ends: u, v; weight: km" in dict(report.rows())["Columns"]


def test_a_graph_keeps_its_columns_through_a_pickle(load):
    graph = pickle.loads(pickle.dumps(load(ROADS, where={"kind": ["road", "ramp"]})))
    assert columns.edge_values(graph, "Kind", "carry") == ["road", "Ramp"]
    assert columns.edge_numbers(graph, "kph", "carry").tolist() == [60, 40]
    assert columns.edges_matching(graph, {"lanes": 1}, "together").tolist() == [False, True]
    with refused('"kind", "lanes"', "--carry"):
        columns.edge_values(graph, "capacity", "carry")


def test_the_columns_of_several_files_and_of_a_frame_that_changes(save):
    files = save("u;v;km;mw\na;b;1;2,5\n", "lines"), save("u,v,km\nb,c,2\n", "links")
    np.testing.assert_equal(
        columns.edge_numbers(rv.read_graph(files), "mw", "carry"), [2.5, np.nan]
    )
    frame = pd.DataFrame({"u": [0], "v": [1], "km": [1.0], "mw": [2.0]})
    graph = rv.as_graph(frame)
    frame.loc[0, "mw"] = 3
    assert columns.edge_values(graph, "mw", "carry") == [2]


def test_weights_as_costs(read):
    with weights_as_costs(), noticed():
        graph = read("u,v,length,capacity\ns,x,1,2\ns,x,1,3\nx,t,1,inf\n")
    assert listing(graph).weights.tolist() == [2, 3, np.inf]
