import gzip

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graphs import matrix, path
from reading import noticed, refused
from scipy.sparse import csr_array

import relaxed_voronoi as rv

#: Numbered as TNTP does, and given out of order.
GRAPH = rv.as_graph(nx.path_graph([1, 2, 3, 4, 5]))
TERMINALS = [4, 1, 2]
TRIPS = [[0, 7, 0], [0, 0, 2.5], [1, 0, 0]]
ROWS = {"origin": [4, 1, 2], "destination": [1, 2, 4], "trips": [7, 2.5, 1]}
TNTP = """<NUMBER OF ZONES> 4
<TOTAL OD FLOW> 1.35e+001
<END OF METADATA>

~ Zone 3 has no trips.
Origin  1
    1 :  3.0;  2 : 2.5;
Origin 2
\t4\t:\t1;
Origin 4
1 : 7;   2 : 0.00
"""


def demand_of(demand, terminals=TERMINALS):
    return rv.reduce(GRAPH, terminals, method="voronoi", demand=demand).demand.tolist()


@pytest.fixture
def saved(tmp_path):
    def save(text, name="trips.csv"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    "demand",
    [
        TRIPS,
        np.asfortranarray(TRIPS),
        csr_array(TRIPS),
        pd.DataFrame(TRIPS),
        pd.DataFrame(TRIPS, TERMINALS, TERMINALS).sort_index().sort_index(axis=1),
        pd.DataFrame(TRIPS, columns=["4", "1", "2"]),
        pd.DataFrame(ROWS),
        pd.DataFrame(ROWS).iloc[:, ::-1],
        pd.DataFrame(ROWS).set_index(["origin", "destination"]),
        pd.DataFrame(ROWS).groupby(["origin", "destination"])["trips"].sum(),
        pd.DataFrame(ROWS).pivot_table("trips", "origin", "destination", fill_value=0),
        {(4, 1): 7, (1, 2): 2.5, (2, 4): 1},
    ],
)
def test_every_form_in_memory_gives_the_same_trips(demand):
    with noticed():
        assert demand_of(demand) == TRIPS


@pytest.mark.parametrize(
    "text",
    [
        "origin,destination,trips\n4,1,7\n1,2,2.5\n2,4,1\n",
        "\ufeffFrom;To;Volume\r\n4;1;7\r\n1;2;2,5\r\n2;4;1\r\n",
        "id,o_zone_id,d_zone_id,volume\n1,4,1,7\n2,1,2,2.5\n3,2,4,1\n",
        "D,O,cars\n1,4,7\n2,1,2.5\n4,2,1\n",
        "4 1 7\n1 2 2.5\n2 4 1\n1 1 9\n",
        "0,7,0\n0,0,2.5\n1,0,0\n",
        ",1,2,4\n1,0,2.5,0\n2,0,0,1\n4,7,0,0\n",
        "origin/destination,1,2,4\n4,7,0,0\n1,0,2.5,0\n2,0,0,1\n",
        "1,2,4\n0,2.5,0\n0,0,1\n7,0,0\n",
        TNTP,
        TNTP.replace("\n", "\r\n").encode("utf-16"),
        gzip.compress(TNTP.encode()),
    ],
)
def test_every_file_gives_the_same_trips(saved, text):
    with noticed():
        assert demand_of(saved(text)) == TRIPS


def test_a_workbook_and_parquet_are_tables_too(tmp_path):
    pd.DataFrame(ROWS).to_excel(tmp_path / "trips.xlsx", index=False)
    pd.DataFrame(TRIPS, TERMINALS, TERMINALS).to_excel(tmp_path / "square.xlsx")
    pd.DataFrame(ROWS).to_parquet(tmp_path / "trips.parquet")
    assert [demand_of(str(file)) for file in tmp_path.iterdir()] == [TRIPS] * 3


def test_sites_go_by_their_own_names_and_add_up_at_one_vertex(saved):
    sites, square = {"mill": 1, "mine": 1, "port": 5}, [[0, 9, 1], [0, 0, 2], [4, 0, 0]]
    listed = "origin,destination,trips\nmill,port,1\nmine,port,2\nport,mill,4\nmill,mine,9\n"
    named = pd.DataFrame(square, list(sites), list(sites))
    for demand in square, saved(listed), named, saved(named.to_csv(), "square.csv"):
        assert demand_of(demand, sites) == [[0, 3], [4, 0]]


def test_the_caller_s_array_is_left_alone():
    given = np.ones((3, 3))
    assert demand_of(given) == (1 - np.eye(3)).tolist()
    assert given.all()


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("origin,destination,trips\n4,1,3\n4,1,4\n1,2,2.5\n2,4,1\n", "again in 1 row"),
        ("origin,destination,time,trips\n4,1,3,7\n1,2,3,2.5\n2,4,3,1\n", 'left out "time"'),
        (TNTP.replace("1.35e+001", "20"), "says that it has 20"),
    ],
)
def test_what_is_merged_unused_or_missing_is_noticed(saved, text, phrase):
    with noticed(phrase):
        assert demand_of(saved(text)) == TRIPS


@pytest.mark.parametrize(
    ("demand", "phrases"),
    [
        (np.negative(TRIPS), ["from 4 to 1: -7 is negative"]),
        (np.where(np.eye(3, k=1), np.nan, 1), ["from 4 to 1: nan is not finite"]),
        (pd.DataFrame([[np.inf]], [2], [1]), ["from 2 to 1: inf is not finite"]),
        (np.ones((2, 3)), ["shape (2, 3)", "3 x 3"]),
        (5, ["shape ()"]),
        ([[1, 2], [3]], ["not a table of numbers"]),
        (np.eye(3), ["is 0 between all terminals"]),
        (pd.DataFrame(ROWS).assign(origin=[4, 5, 2]), ["index 1: 5 is not a terminal"]),
        (pd.DataFrame(ROWS).assign(trips=[1, None, 2]), ["index 1", "missing"]),
        (pd.DataFrame(TRIPS, [4, 1, 9], TERMINALS), ["index: 9 is not a terminal"]),
        (pd.DataFrame({"home": [1], "work": [2]}), ['"origin"', '"home"']),
        ({(4, 1): -1}, ["(4, 1)", "negative"]),
        ({4: 1}, ["key 4"]),
    ],
)
def test_bad_demand_in_memory_is_placed(demand, phrases):
    with refused(*phrases):
        demand_of(demand)


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        ("origin,destination,trips\n4,1,7\n1,2,-2\n", ["line 3", "-2 is negative"]),
        ("origin,destination,trips\n4,1,7\n1,3,2\n", ["line 3", "is not a terminal"]),
        ("origin,destination,trips\n4,1,7\n1,2,many\n", ["line 3", '"many"']),
        ("origin,destination,cars,vans\n4,1,7,1\n", ['"trips"', '"vans"']),
        ("origin,destination,trips\n", ["is 0 between all terminals"]),
        (",1,2,4\n1,0,-1,0\n2,0,0,1\n4,7,0,0\n", ["trips.csv, from 1 to 2: -1 is negative"]),
        ("4,1,7\n1,2,2.5\n2,4,1\n", ["square table or a list"]),
        (TNTP.replace("2 : 2.5", "3 : 2.5"), ["line 7: 3 is not a terminal"]),
        (TNTP.replace("2 : 2.5", "2 2.5"), ["line 7", "8 : 120.5;"]),
        (TNTP.replace("1 : 7", "1 : inf"), ["line 11", "not finite"]),
        (TNTP.partition("~")[0], ["lists no trips"]),
    ],
)
def test_bad_demand_in_a_file_is_placed(saved, text, phrases):
    with refused(*phrases):
        demand_of(saved(text))


@pytest.mark.parametrize("job", ["reduce", "trade_off", "audit"])
def test_demand_without_a_route_is_counted_and_left_out(job):
    islands, demand = matrix(3, [(0, 1, 2)]), [[0, 1, 30], [2, 0, 0], [10, 0, 0]]
    clusters = [[0, 1, 2]] * (job == "audit")
    with noticed("left out 40 of 43 trips"):
        result = getattr(rv, job)(islands, *clusters, [0, 1, 2], demand=demand)
    assert (result[0] if job == "trade_off" else result).total_stretch == 1


def test_the_busy_trip_is_the_one_that_stays_exact():
    star = matrix(4, [(0, 1, 1), (0, 2, 2), (0, 3, 3)])
    cells = rv.reduce(star, [1, 2, 3], method="voronoi")
    assert cells.total_stretch == (3 + 4 + 7) / (3 + 4 + 5)
    result = rv.reduce(star, [1, 2, 3], demand={(2, 3): 10}, max_total_stretch=1)
    assert (result.junctions, result.total_stretch, result.mean_error) == ((), 1, 0)
    assert 1 < result.distortion < np.inf


@pytest.mark.parametrize(
    ("options", "phrase"),
    [
        ({"max_total_stretch": 0.9}, "total stretch is 0.9"),
        ({"max_total_stretch": 1.1, "max_junctions": 3}, "cannot both be promised"),
        ({"max_total_stretch": 1.1, "method": "log-k"}, "keeps no junctions"),
    ],
)
def test_a_total_that_cannot_be_promised_is_refused(options, phrase):
    with refused(phrase):
        rv.reduce(path([1, 1]), [0, 2], **options)


@pytest.mark.parametrize(("city", "total"), [("Anaheim", 104_694.4), ("Hessen-Asym", 7.12506e7)])
def test_real_trips_add_up_to_what_their_file_states(shared_data, city, total):
    graph = rv.read_graph(shared_data / "files" / f"{city}_net.tntp")
    result = rv.reduce(graph, method="voronoi", demand=shared_data / "files" / f"{city}_trips.tntp")
    assert result.demand.sum() == pytest.approx(total, rel=1e-5)


def test_a_total_is_met_where_no_single_junction_lowers_it(shared_data):
    """Annealing alone stalls above the limit here, and 288 junctions are left after chains."""
    graph = rv.read_graph(shared_data / "files" / "Anaheim_net.tntp", directed=True)
    trips = shared_data / "files" / "Anaheim_trips.tntp"
    result = rv.reduce(graph, demand=trips, max_total_stretch=1.02)
    assert result.total_stretch <= 1.02
    assert len(result.junctions) < 100
