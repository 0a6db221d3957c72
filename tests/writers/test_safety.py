"""Files appear whole or not at all, and never in place of an input."""

import json
import math

import networkx as nx
import pytest
from graphs import grid, path
from reading import noticed, refused

import relaxed_voronoi as rv
from relaxed_voronoi._output.writers.staging import write_files
from relaxed_voronoi._output.writers.summary import summary_text


@pytest.mark.parametrize("fault", [KeyboardInterrupt, OSError(28, "No space left on device")])
def test_a_failure_leaves_all_the_older_files_and_nothing_else(tmp_path, fault):
    def failing():
        yield "half"
        raise fault

    first, second = tmp_path / "first", tmp_path / "second"
    first.write_text("old")
    with pytest.raises((KeyboardInterrupt, rv.InputError)):
        write_files({first: ["new"], second: failing()}, ())
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(first, "old")]


@pytest.mark.parametrize("target", [".", "minor.csv", "link.csv", "hard.csv"])
def test_an_input_is_never_overwritten_under_any_name(tmp_path, target):
    text, file = "source,target,weight\na,b,1\nb,c,1\n", tmp_path / "minor.csv"
    file.write_text(text)
    (tmp_path / "link.csv").symlink_to(file)
    (tmp_path / "hard.csv").hardlink_to(file)
    result = rv.reduce(rv.read_graph(file), ["a", "c"], method="voronoi")
    for written in result, result.minor:
        with pytest.raises(rv.InputError, match=r"is an input|is a folder"):
            rv.write(written, tmp_path / target)
    assert file.read_text() == text
    assert len(list(tmp_path.iterdir())) == 3


def test_a_link_and_a_file_s_permissions_stay(with_sites, tmp_path):
    real, link = tmp_path / "real.csv", tmp_path / "link.csv"
    real.touch(0o600)
    link.symlink_to(real)
    rv.write(with_sites, link)
    assert link.is_symlink()
    assert real.read_text().startswith("source,")
    assert real.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("graph", "name", "message"),
    [
        (grid(2), "m.nwk", "has a cycle"),
        (grid(2), "m.geojson", "needs coordinates"),
        (grid(2), "m\0.csv", "null character"),
        (grid(2), "m.shp", "not among our formats"),
        (nx.path_graph([0, "0"]), "m.csv", 'both spelled "0"'),
        (nx.path_graph([0, "\ud800"]), "m.csv", "not valid Unicode"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(tmp_path, graph, name, message):
    with pytest.raises(rv.InputError, match=message):
        rv.write(rv.partition(graph, [0]), tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_an_audit_s_cycle_is_not_written_as_a_tree(tmp_path):
    contracted = rv.audit(path([1, 1, 1]), ["a", "b", "c", "a"], [0, 1, 2]).reduction
    with refused("has a cycle"):
        rv.write(contracted, tmp_path / "m.nwk")


def test_points_make_no_graph():
    with refused("points have no edges"):
        rv.assign([[0, 0], [1, 1]], [0]).to_networkx()


def test_sites_have_a_move_each_or_none():
    with refused("1 moves for 2 sites"):
        rv.Sites(["a", "b"], [0, 1], [2.5])


def test_an_older_minor_beside_new_clusters_is_noticed(tmp_path):
    rv.write(rv.reduce(grid(2), [0, 3], method="voronoi"), tmp_path)
    with noticed("minor.csv as it was"):
        rv.write(rv.partition(grid(2), [0]), tmp_path)


def test_only_results_and_graphs_are_written(tmp_path):
    with pytest.raises(rv.InputError, match="Give a result or a Graph"):
        rv.write(grid(2), tmp_path)


def test_an_infinite_figure_is_still_strict_json():
    text = "".join(summary_text({"pairs": [{"stretch": math.inf}]}))
    assert json.loads(text, parse_constant=pytest.fail) == {"pairs": [{"stretch": "Infinity"}]}
