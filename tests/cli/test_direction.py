"""Direction and closed vertices, from the flags to the files and back."""

import json
from io import StringIO
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import relaxed_voronoi as rv

RING = "ring.csv --terminals a,b,c"


@pytest.fixture
def command(command):
    Path("ring.csv").write_text("from,to,length\na,b,1\nb,c,1\nc,a,5\n")
    Path("zone.csv").write_text("from,to,length\na,z,1\nz,b,1\na,b,10\n")
    return command


def distances(command, line):
    status, out, err = command(f"distances {line}")
    assert status == 0, err
    return {s + t: float(d) for s, t, d in (row.split(",") for row in out.split()[1:])}


def test_each_ordered_pair_is_printed(command):
    expected = {"ab": 1, "ac": 2, "ba": 6, "bc": 1, "ca": 5, "cb": 6}
    assert distances(command, f"{RING} --directed") == expected
    assert distances(command, f"{RING} --two-way") == {"ab": 1, "ac": 2, "bc": 1}
    assert distances(command, "ring.csv --directed --terminals c --targets b,c") == {
        "cb": 6,
        "cc": 0,
    }


@pytest.mark.parametrize("closed", ["z", "terminals", "closed.txt"])
def test_no_route_passes_a_closed_vertex(command, closed):
    Path("closed.txt").write_text("z\n")
    found = distances(command, f"zone.csv --terminals a,z,b --no-through {closed}")
    assert found == {"az": 1, "ab": 10, "zb": 1}


def test_an_unknown_closed_vertex_is_named(command):
    status, _, err = command("distances zone.csv --terminals a,b --no-through z,q")
    assert status == 2
    assert '--no-through: vertex "q" is not in the graph' in err


def test_the_table_as_a_square_and_as_parquet(command):
    expected = pd.DataFrame([[0, 1, 2], [6, 0, 1], [5, 6, 0]], list("abc"), list("abc"))
    square = command(f"distances {RING} --directed --square").out
    assert pd.read_csv(StringIO(square), index_col=0).to_dict() == expected.to_dict()
    command(f"distances {RING} --directed --square --out square.parquet")
    assert pd.read_parquet("square.parquet").set_index("source").to_dict() == expected.to_dict()
    Path("depots.csv").write_text("name,node\nNorth,a\n=South,b\nWest,b\n")
    for flags in "--directed", "", "--targets c,a":
        line = f"distances ring.csv --terminals depots.csv {flags}"
        command(f"{line} --out pairs.parquet")
        text = pd.read_csv(StringIO(command(line).out.replace("'=", "=")))
        assert pd.read_parquet("pairs.parquet").to_dict() == text.to_dict()


def test_the_summary_says_which_way_it_was_read(command):
    assert "two-way" in command(f"reduce {RING}").out.splitlines()[0]
    first = command(f"reduce {RING} --directed --no-through b").out.splitlines()[0]
    assert first.endswith("directed, 1 closed")


def test_files_keep_direction_and_closed_vertices(command):
    flags = "--directed --no-through z --terminals a,z,b --out out --out m.graphml"
    summary = json.loads(command(f"reduce zone.csv {flags} --json").out)
    assert [summary[key] for key in ("format_version", "directed", "no_through")] == [
        2,
        True,
        ["z"],
    ]
    arcs = {("a", "z", 1), ("z", "b", 1), ("a", "b", 10)}
    theirs = nx.read_graphml("m.graphml")
    assert theirs.is_directed()
    assert set(theirs.edges(data="weight")) == arcs
    assert nx.get_node_attributes(theirs, "no_through") == {"z": True}
    assert pd.read_csv("out/clusters.csv").query("no_through").vertex.tolist() == ["z"]
    for file in "out/minor.csv", "m.graphml":
        again = rv.read_graph(file, directed=True)
        assert set(again.to_networkx().edges(data="weight")) == arcs
        assert again.no_through == ("z",)


@pytest.mark.parametrize(
    "goal", ["", "--max-distortion 1.2", "--fit", "--fit --max-distortion 1.2"]
)
def test_a_stored_result_is_audited_again_without_its_flags(command, goal):
    streets = nx.DiGraph(nx.grid_2d_graph(7, 7))
    streets.remove_edges_from([((x, y), (x, y + 1)) for x in (1, 3, 5) for y in range(6)])
    rows = [
        (f"{u[0]}_{u[1]}", f"{v[0]}_{v[1]}", 1 + (3 * u[0] + v[1]) % 4, 1) for u, v in streets.edges
    ]
    pd.DataFrame(rows, columns=["from", "to", "km", "time"]).to_csv("town.csv", index=False)
    flags = "--weight km --directed --no-through 2_2,3_4 --terminals 0_0,2_2,6_1,5_6,0_5,4_3"
    summary = json.loads(command(f"reduce town.csv {flags} {goal} --out out --json").out)
    report = json.loads(command("audit town.csv out/clusters.csv --json").out)
    for key in "distortion", "mean_stretch", "minor_edges", "junctions":
        assert report[key] == pytest.approx(summary[key], rel=1e-12)
    assert (report["valid"], report["directed"], report["no_through"]) == (
        True,
        True,
        summary["no_through"],
    )
    assert not json.loads(command("audit town.csv out/clusters.csv --two-way --json").out)[
        "directed"
    ]


def test_a_partition_goes_by_the_way_to_the_terminal_or_from_it(command):
    for flag, cluster in ("", "c"), ("--no-towards", "a"):
        Path("line.csv").write_text("from,to,length\na,b,1\nb,c,1\n")
        command(f"partition line.csv --directed --terminals a,c {flag} --out cells.csv")
        assert f"b,{cluster}" in Path("cells.csv").read_text().split()


def test_sites_on_edges_are_placed_again_for_the_audit(command):
    Path("street.csv").write_text('from,to,length,wkt\na,b,2000,"LINESTRING (0 0, 2000 0)"\n')
    Path("shops.csv").write_text("name,x,y\nBaker,900,5\nGrocer,1100,-8\nSmith,1500,1\n")
    line = "street.csv --terminals shops.csv --snap edge"
    assert (
        'the longest move to an edge is 8, for "Grocer"' in command(f"reduce {line} --out out").out
    )
    report = json.loads(command("audit street.csv out/clusters.csv --json").out)
    assert (report["valid"], report["terminals"], report["distortion"]) == (
        True,
        3,
        pytest.approx(1),
    )
    _, out, err = command(f"distances {line}")
    first = pd.read_csv(StringIO(out)).iloc[0]
    assert (first.distance, first.source_move, first.target_move) == pytest.approx((200, 5, 8))
    assert "the longest move to an edge is 8" in err
