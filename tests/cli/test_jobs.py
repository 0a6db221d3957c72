import csv
import io
import json
import sys
from pathlib import Path

import pytest
from scipy.sparse.csgraph import dijkstra

import relaxed_voronoi as rv

CELLS = "reduce star.csv --terminals a,b,c --method voronoi"


def test_reduce_prints_its_summary_and_writes_three_files(command):
    status, out, err = command(f"{CELLS} --out out")
    assert (status, err) == (0, "")
    assert out.splitlines()[:-1] == [
        'Network     4 vertices, 3 edges, weighted by "length", two-way',
        "Columns     ends: from, to",
        "Reduced to  3 terminals, 0 junctions, 2 edges",
        "Method      voronoi, seed 0",
        "Distortion  1.5000 at worst, 1.1667 on average",
        "Worst pair  a to b: 6 in place of 4",
    ]
    assert Path("out/minor.csv").read_text() == "source,target,weight\na,c,3\nb,c,3\n"
    assert sorted(Path("out/clusters.csv").read_text().split()[1:]) == ["a,a", "b,b", "c,c", "x,c"]
    assert Path("out/summary.json").read_text() == command(f"{CELLS} --json").out


def test_no_audit_leaves_the_distortion_open(command):
    summary = json.loads(command(f"{CELLS} --json --no-audit").out)
    assert (summary["distortion"], summary["worst_pair"], summary["minor_edges"]) == (None, None, 2)
    assert "not measured" in command(f"{CELLS} --no-audit").out


@pytest.mark.parametrize("job", ["reduce", "partition"])
def test_order_and_magnitudes_run_that_very_instance(command, job):
    command(f"{job} star.csv --terminals a,b,c --order 1,0,2 --magnitudes 2 --out out")
    assert "x,b" in Path("out/clusters.csv").read_text().split()
    command(f"{job} star.csv --terminals a,b,c --magnitudes 2,1,1 --out out")
    assert "x,a" in Path("out/clusters.csv").read_text().split()


def test_the_command_gives_what_the_library_gives(command):
    summary = json.loads(command("reduce --example --method connected --seed 5 --json").out)
    result = rv.reduce(*rv.example(), method="connected", rng=5)
    assert (summary["distortion"], summary["seed"]) == (result.distortion, 5)


def test_sites_by_coordinates_are_named_with_their_longest_move(command):
    Path("places.csv").write_text("id,lon,lat\na,0,0\nb,0.02,0\nc,0.01,0.01\nx,0.01,0\n")
    Path("sites.csv").write_text("name,latitude,longitude\nMill,0.001,0\nInn,0,0.02\nC,0.01,0.01\n")
    out = command(
        "reduce star.csv --vertices places.csv --terminals sites.csv --method voronoi"
    ).out
    assert 'the longest move to a vertex is 111.2 m, for "Mill"' in out
    assert "Mill (a) to Inn (b)" in out


def test_terminals_come_from_a_column_or_an_attribute(command):
    Path("t.csv").write_text("plant,first,second\nP,a,b\nQ,b,c\nR,c,c\n")
    line = "distances star.csv --terminals t.csv --terminal-column second --name-column plant"
    assert command(line).out.split() == [
        "source,target,distance,source_site,target_site",
        "b,c,3,P,Q",
        "b,c,3,P,R",
        "c,c,0,Q,R",
    ]
    Path("v.csv").write_text("id,kind\na,depot\nb,shop\nc,depot\nx,\n")
    line = "distances star.csv --vertices v.csv --terminal-attribute kind=depot"
    assert command(line).out.split() == ["source,target,distance", "a,c,3"]


def test_every_option_of_read_graph_has_its_flag(command):
    text = command("distances --help").out
    assert not [o for o in rv.read_graph.__kwdefaults__ if f"--{o.replace('_', '-')}" not in text]


def test_distances_lists_each_pair_once_and_inf_between_islands(command):
    Path("more.csv").write_text("from,to,length\ny,z,1\n")
    status, out, err = command("distances star.csv more.csv --terminals a,c,z,a")
    assert (status, out.split()) == (0, ["source,target,distance", "a,c,3", "a,z,inf", "c,z,inf"])
    assert err.count("notice: merged 1 terminal") == 1


def test_distances_agree_with_scipy(command):
    assert command("distances --example --out d.csv").out == ""
    true = dijkstra(rv.example()[0].to_scipy(), indices=rv.example()[1].vertices)
    row_of = {name: row for row, name in enumerate(rv.example()[1].names)}
    rows = list(csv.DictReader(Path("d.csv").read_text().splitlines()))
    assert len(rows) == 190
    assert all(
        float(r["distance"]) == true[row_of[r["source_site"]], int(r["target"])] for r in rows
    )


def test_standard_input(command, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"u,v,weight\n1,2,0.5\n")))
    assert command("distances - --terminals 1,2").out.split()[1] == "1,2,0.5"


def test_pictures_and_other_formats_are_written_together(command):
    line = f"{CELLS} --plot a/m.png --plot-stretches s.pdf --out m.nwk --out m.graphml"
    assert command(line).status == 0
    assert command("partition star.csv --terminals a,b --plot p.svg").status == 0
    starts = {"a/m.png": b"\x89PNG", "s.pdf": b"%PDF", "p.svg": b"<?xml", "m.nwk": b"(("}
    assert all(Path(name).read_bytes().startswith(start) for name, start in starts.items())


def test_names_cannot_steer_the_terminal(command):
    Path("g.csv").write_text("from,to,length\n[red]a,b\x1b[2J,1\n")
    line = "reduce g.csv --method voronoi --terminals"
    assert "[red]a to b\\x1b[2J" in command(f"{line} '[red]a,b\x1b[2J'").out
    assert "\\x1b[31m" in command(f"{line} 'q\x1b[31m'").err


def test_version(command):
    assert command("--version") == (0, f"relaxed-voronoi {rv.__version__}\n", "")


@pytest.mark.parametrize("goal", ["--max-distortion 1.2", "--max-junctions 1 --time-limit 1"])
def test_a_goal_keeps_the_hub(command, goal):
    summary = json.loads(command(f"reduce star.csv --terminals a,b,c {goal} --json").out)
    assert (summary["junction_names"], summary["distortion"], summary["method"]) == (
        ["x"],
        1,
        "auto",
    )


def test_the_trade_off_is_a_table_and_a_curve(command):
    line = "reduce star.csv --terminals a,b,c --trade-off"
    rows = json.loads(command(f"{line} --json").out)["trade_off"]
    assert [(row["junctions"], row["distortion"]) for row in rows] == [(0, 1.5), (1, 1)]
    lines = command(f"{line} --distortions 1.6 --plot curve.svg").out.splitlines()
    assert [line.split() for line in lines[-2:]] == [
        ["0", "2", "1.5000", "1.1667"],
        ["Wrote", "curve.svg"],
    ]
