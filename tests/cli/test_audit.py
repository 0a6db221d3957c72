import json
from pathlib import Path

import pytest

import relaxed_voronoi as rv

STORED = Path(__file__).parent / "format_1"


def table(text, name="zones.csv"):
    Path(name).write_text("vertex,cluster\n" + "\n".join(text.split()) + "\n")


def test_a_foreign_table_gets_its_worst_pair_and_both_routes(command):
    table("a,west b,east c,north x,north")
    status, out, _ = command("audit star.csv zones.csv --terminals a,b,c --pairs 1 --plot z.png")
    assert (status, out.splitlines()[2:]) == (
        0,
        [
            "Clusters         valid",
            "Reduced to       3 terminals, 0 junctions, 2 edges",
            "Distortion       1.5000 at worst, 1.1667 on average",
            "Spread           50% within 1.000, 90% within 1.500, 99% within 1.500",
            "Stretch 1.5000   a to b: 6 in place of 4",
            "  true route     a, x, b",
            "  reduced route  a, x, c, x, b",
            "Wrote            z.png",
        ],
    )


def test_faulty_clusters_are_named(command):
    table("a,ends b,ends c,north x,hub")
    line = "audit star.csv zones.csv --terminals a,b,c"
    report = json.loads(command(f"{line} --json").out)
    keys = "valid", "disconnected", "several_terminals", "without_terminal"
    assert [report[key] for key in keys] == [False, ["ends"], ["ends"], ["hub"]]
    assert "Disconnected       1 cluster: ends" in command(line).out


def test_a_pair_that_is_cut_off_is_infinitely_stretched(command):
    table("a,a b,b c,c")
    line = "audit star.csv zones.csv --terminals a,b,c --plot m.png --plot-stretches s.png"
    report = json.loads(command(f"{line} --json").out, parse_constant=pytest.fail)
    assert (report["distortion"], report["unassigned"]) == ("Infinity", 1)
    assert report["stretch_percentiles"]["50"] == "Infinity"
    assert "inf in place of" in command(line).out


@pytest.mark.parametrize(
    "options", ["--method log-k", "--max-distortion 1.1 --terminals 5,900,1400,2500"]
)
def test_our_own_clusters_give_back_their_summary(command, options):
    summary = json.loads(command(f"reduce --example {options} --out out --json").out)
    report = json.loads(command("audit --example out/clusters.csv --json").out)
    assert report["valid"]
    for key in "distortion", "mean_stretch", "terminals", "junctions", "minor_edges":
        assert report[key] == pytest.approx(summary[key], rel=1e-12)


@pytest.mark.parametrize(
    ("summary", "message"),
    [
        ('{"format_version": 2}', "it has format 2"),
        ('{"format_version": 1, "terminal_names": ["q"]}', '"q" is not in the graph'),
        ('{"format_version": 1, "terminal_names": 5}', "cannot be used"),
        ('{"format_ver', "cannot be used"),
    ],
)
def test_a_summary_that_does_not_fit_is_refused_unless_terminals_are_given(
    command, summary, message
):
    table("a,a b,b c,c x,c", "clusters.csv")
    Path("summary.json").write_text(summary)
    status, _, err = command("audit star.csv clusters.csv")
    assert status == 2
    assert message in err
    assert command("audit star.csv clusters.csv --terminals a,b,c").status == 0


def test_stored_output_of_format_1_still_opens(command):
    """These files are never to be made again: they stand for those that users have kept."""
    stored = json.loads((STORED / "summary.json").read_text())
    report = json.loads(command(f"audit '{STORED}/roads.csv' '{STORED}/clusters.csv' --json").out)
    assert (report["valid"], report["junctions"], report["sites"]) == (True, 1, stored["sites"])
    assert report["distortion"] == pytest.approx(stored["distortion"])
    minor = rv.read_graph(STORED / "minor.csv")
    assert set(minor.names) == {*stored["terminal_names"], *stored["junction_names"]}
    assert minor.edge_count == stored["minor_edges"]


def test_today_s_output_is_still_format_1(command):
    line = f"reduce '{STORED}/roads.csv' --terminals '{STORED}/sites.csv' --max-junctions 1"
    summary = json.loads(command(f"{line} --out out --json").out)
    stored = json.loads((STORED / "summary.json").read_text())
    assert all(type(summary[key]) is type(value) for key, value in stored.items())
    assert summary["format_version"] == 1
    for name in "minor.csv", "clusters.csv":
        headers = (file.read_text().split()[0] for file in (STORED / name, Path("out", name)))
        assert len(set(headers)) == 1
