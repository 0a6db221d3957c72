import json
from pathlib import Path

import pytest

from relaxed_voronoi._cli import main

FILES = {
    "star.csv": "from,to,weight\na,x,3\nb,x,1\nc,x,2.5\n",
    "line.csv": ",c,a,b\nb,1,1,0\na,2,0,1\nc,0,2,1\n",
    "pairs.csv": "source,target,distance\na,b,1\nb,c,1\na,c,2\n",
    "detour.csv": "source,target,distance\na,b,1\nb,c,1\na,c,5\n",
    "pulls.csv": "vertex,a,b,c\nx,inf,9,0\na,0,0,0\nb,0,0,0\nc,0,0,0\n",
    "soil.csv": "vertex,dry,wet\nx,0,0\na,0,inf\nb,9,0\nc,1,0\n",
    "soils.csv": "source,target,distance\nwet,dry,0.25\n",
}


@pytest.fixture
def label(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)

    def run(options):
        with pytest.raises(SystemExit) as ended:
            main(["label", "star.csv", *options.split()])
        return ended.value.code, *capsys.readouterr()

    return run


@pytest.mark.parametrize(
    ("options", "cost", "row"),
    [
        ("--terminals a,b,c", 3.5, "x,a"),
        ("--terminals a,b,c --rounding ckr", 3.5, "x,a"),
        ("--terminals a,b,c --label-distances line.csv", 5.5, "x,b"),
        ("--terminals c,a,b --label-distances pairs.csv", 5.5, "x,b"),
        ("--terminals b,c,a --assignment-costs pulls.csv", 4, "x,c"),
        ("--assignment-costs soil.csv", 2, "c,dry"),
        ("--assignment-costs soil.csv --label-distances soils.csv", 0.75, "c,wet"),
    ],
)
def test_the_optimum_is_found_proven_and_written(label, options, cost, row):
    status, out, _ = label(f"{options} --bound --json --out out/")
    summary = json.loads(out)
    assert (status, summary["job"], summary["cost"]) == (0, "label", cost)
    assert cost - 1e-9 < summary["lower_bound"] <= cost
    assert row in Path("out/clusters.csv").read_text().splitlines()


def test_the_summary_gives_the_gap_and_every_format_is_written(label):
    status, out, _ = label("--assignment-costs soil.csv --bound --out x.graphml --plot x.png")
    assert (status, "0.00%" in out) == (0, True)
    assert ">wet<" in Path("x.graphml").read_text()
    assert Path("x.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--terminals a,b,c --label-distances detour.csv", 'd("a", "c") is 5'),
        ("--terminals a,b --label-distances absent.csv", "absent.csv"),
        ("--label-distances line.csv", "no terminals"),
        ("--assignment-costs soil.csv --out soil.csv", "soil.csv"),
    ],
)
def test_bad_input_ends_in_a_message(label, options, message):
    status, _, err = label(options)
    assert status == 2
    assert message in " ".join(err.split())


def test_capacities_add_up_and_may_be_infinite(label):
    Path("star.csv").write_text("from,to,length,capacity\ns,x,1,2\ns,x,1,2\nx,y,1,inf\ny,t,1,3\n")
    status, out, err = label("--terminals s,t --bound --out out")
    summary = json.loads(Path("out/summary.json").read_text())
    assert (status, summary["cost"], summary["weight"]) == (0, 3, "capacity")
    assert 'took the costs from "capacity"' in err
    assert "added up the costs of 2 parallel edges" in err
    assert "lightest" not in out + err
    assert label("--terminals s,t --out out --out cut.graphml --plot cut.png")[0] == 0


def test_terminals_of_one_name_can_share_a_label(label):
    Path("seeds.csv").write_text("vertex,name\na,north\nb,south\nc,south\n")
    Path("apart.csv").write_text("source,target,distance\nnorth,south,2\n")
    assert "--shared-labels" in label("--terminals seeds.csv")[2]
    status, _, _ = label(
        "--terminals seeds.csv --shared-labels --label-distances apart.csv --out o"
    )
    assert (status, json.loads(Path("o/summary.json").read_text())["cost"]) == (0, 6)
    assert "x,south" in Path("o/clusters.csv").read_text()
    assert "needs terminals with names" in label("--terminals a,b --shared-labels")[2]
