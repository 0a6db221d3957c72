"""Grids and pipes, judged by PyPSA, pandapower and WNTR on the models that they ship."""

import random
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading import edges_of

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import details

# Those tools warn of what they, and the libraries under them, will change.
pytestmark = [pytest.mark.peer, pytest.mark.filterwarnings("ignore")]


def assert_distances(graph, expected):
    assert set(graph.names) == set(expected)
    names = random.Random(0).sample(list(graph.names), min(40, len(expected)))
    rows = [nx.single_source_dijkstra_path_length(expected, name) for name in names]
    table = [[row.get(name, np.inf) for name in names] for row in rows]
    np.testing.assert_allclose(rv.terminal_distances(graph, names), table, rtol=1e-9)


@pytest.mark.parametrize("name", ["case33bw", "mv_oberrhein"])
def test_pandapower(name, tmp_path):
    pandapower = pytest.importorskip("pandapower", reason="pandapower is a peer")
    from pandapower.topology import create_nxgraph

    file = next(Path(pandapower.__file__).parent.glob(f"networks/**/{name}.json"))
    net, rng = pandapower.from_json(str(file)), np.random.default_rng(0)
    for graph in rv.as_graph(net), rv.read_graph(file):
        assert_distances(graph, create_nxgraph(net))

    def add(kind, count, *ends, **columns):
        columns |= {end: rng.choice(net.bus.index, count) for end in ends}
        rows = pd.DataFrame(columns, range(1000 + len(net[kind]), 1000 + len(net[kind]) + count))
        net[kind] = pd.concat([net[kind], rows]).astype(rows.dtypes)

    add("trafo3w", 4, "hv_bus", "mv_bus", "lv_bus", in_service=[True, True, True, False])
    add("switch", 2, bus=net.trafo3w.mv_bus.values[:2], element=[1000, 1001], et="t3", closed=False)
    add("switch", 4, "bus", "element", et="b", closed=[True, False] * 2)
    add("impedance", 1, "from_bus", "to_bus", in_service=True)
    add("dcline", 1, "from_bus", "to_bus", in_service=True)
    net.switch["closed"] &= rng.random(len(net.switch)) > 0.03
    net.bus["in_service"] &= rng.random(len(net.bus)) > 0.05
    pandapower.to_json(net, str(tmp_path / "net.json"))
    for graph in rv.as_graph(net), rv.read_graph(tmp_path / "net.json"):
        assert_distances(graph, create_nxgraph(net))


@pytest.mark.parametrize("name", ["Net1", "Net3", "ky10"])
def test_wntr(name, tmp_path):
    wntr = pytest.importorskip("wntr", reason="WNTR is a peer")
    file = Path(wntr.__file__).parent / "library" / "networks" / f"{name}.inp"
    model = wntr.network.WaterNetworkModel(str(file))
    expected = model.to_graph().to_undirected()
    for _, _, link, data in expected.edges(keys=True, data=True):
        data["weight"] = getattr(model.get_link(link), "length", 0)
    wntr.network.write_inpfile(model, str(tmp_path / "metric.inp"), units="CMH")
    demands = model.query_node_attribute("base_demand").sum()
    for graph in rv.read_graph(file), rv.as_graph(model), rv.read_graph(tmp_path / "metric.inp"):
        assert_distances(graph, expected)
        assert sum(details(graph).vertex_columns["demand"]) == pytest.approx(demands)
        assert graph.terminals == (*model.reservoir_name_list, *model.tank_name_list)


@pytest.fixture
def pypsa():
    return pytest.importorskip("pypsa", reason="PyPSA is a peer")


def test_a_pypsa_network_and_its_folder(pypsa, tmp_path):
    n = pypsa.Network()
    n.add("Bus", ["gas", "heat", "plant", "town"], carrier=["gas", "heat", "AC", "AC"])
    n.add("Link", "chp", bus0="gas", bus1="heat", bus2="plant", length=2)
    n.add("Link", "boiler", bus0="gas", bus1="heat", length=3)
    n.add("Line", ["1", "2"], bus0="plant", bus1="town", length=[5, 1], active=[True, False])
    n.export_to_csv_folder(tmp_path / "n")
    graphs = [rv.as_graph(n), rv.read_graph(tmp_path / "n")]
    n.set_scenarios({"low": 0.5, "high": 0.5})
    for graph in [*graphs, rv.as_graph(n)]:
        assert edges_of(graph) == {("gas", "heat"): 2, ("gas", "plant"): 2, ("plant", "town"): 5}
        assert graph.coordinates is None


def by_the_recipe(n, **options):
    """Our result and PyPSA's network, as the manual makes them."""
    page = (Path(__file__).parents[2] / "docs" / "grids.md").read_text()
    recipe = next(b for b in re.findall(r"```python\n(.*?)```", page, re.S) if "from_busmap" in b)
    names = {"n": n, "options": options}
    exec(recipe.replace("rv.reduce(n)", "rv.reduce(n, **options)"), names)
    return names["result"], names["small"]


def test_the_recipe_with_countries_carriers_and_a_line_that_is_off(pypsa):
    n = pypsa.Network()
    n.add("Bus", [*"abcd", "H2"], carrier=["AC"] * 4 + ["H2"], country=list("XXYYX"))
    ends = {"bus0": list("abca"), "bus1": list("bcdd")}
    n.add("Line", list("1234"), **ends, length=[1, 2, 3, 1], x=1, active=[True] * 3 + [False])
    n.add("Link", "electrolysis", bus0="a", bus1="H2")
    _, small = by_the_recipe(n, terminals=["a", "d"], regions="country")
    assert sorted(small.buses.index) == ["H2", "a", "d"]
    assert small.lines.length[small.lines.active].tolist() == [6]
    assert "country" in n.buses


def test_the_recipe_loses_no_edge_of_scigrid(pypsa, shared_data):
    folder = shared_data / "files" / "scigrid-de"
    n = pypsa.Network(folder)
    graph = rv.read_graph(folder)
    assert edges_of(graph) == edges_of(rv.as_graph(n))
    assert graph.terminals == rv.as_graph(n).terminals
    assert_distances(graph, n.graph(weight="length", inf_weight=0))
    result, small = by_the_recipe(n, terminals=random.Random(0).sample(graph.terminals, 40))
    assert set(small.buses.index) == set(result.minor.names)
    lines = {
        tuple(sorted(ends)): km for *ends, km in small.lines[["bus0", "bus1", "length"]].values
    }
    minor = edges_of(result.minor)
    assert {ends: lines.get(ends) for ends in minor} == pytest.approx(minor)
    assert small.generators.p_nom.sum() == pytest.approx(n.generators.p_nom.sum())
