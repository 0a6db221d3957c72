"""A summary in words, for people."""

from dataclasses import replace
from typing import Any

from .._errors import counted, number, shown

#: A title and its text.
Row = tuple[str, str]


def input_rows(summary: dict[str, Any]) -> list[Row]:
    """What was read: the network and the sites, where there are any."""
    from .._graph.report import Report

    rows = []
    if "edges" in summary:
        size = counted(summary["vertices"], "vertex", "vertices"), counted(summary["edges"], "edge")
        weight = "" if summary["weight"] is None else f", weighted by {shown(summary['weight'])}"
        way = ", directed" if summary["directed"] else ", two-way"
        closed = f", {len(summary['no_through']):,} closed" * bool(summary["no_through"])
        rows.append(("Network", ", ".join(size) + weight + way + closed))
        report = Report(**summary["input"])
        others = {
            role: names for role, names in report.columns.items() if names != [summary["weight"]]
        }
        rows += replace(report, columns=others).rows()
    return rows + site_rows(summary)


def site_rows(summary: dict[str, Any]) -> list[Row]:
    rows = []
    if summary.get("longest_move") is not None:
        site = max(summary["sites"], key=lambda site: site["move"])
        move = number(site["move"]) + (" m" if summary["moves_in_metres"] else "")
        goal = "an edge" if summary["snap"] == "edge" else "a vertex"
        text = f"{len(summary['sites']):,}; the longest move to {goal} is {move}"
        rows.append(("Sites", f"{text}, for {shown(site['name'])}"))
    return rows


def cluster_row(labels: Any) -> Row:
    import numpy as np

    sizes = np.bincount(labels + 1, minlength=1)
    unassigned, sizes = sizes[0], sizes[1:][sizes[1:] > 0]
    text = f"{len(sizes):,}, of {sizes.min():,} to {sizes.max():,} members" if len(sizes) else "0"
    return "Clusters", text + (f"; {unassigned:,} in none" if unassigned else "")


def minor_row(summary: dict[str, Any]) -> Row:
    nouns = {"terminals": "terminal", "junctions": "junction", "minor_edges": "edge"}
    return "Reduced to", ", ".join(counted(summary[key], noun) for key, noun in nouns.items())


def method_row(summary: dict[str, Any]) -> Row:
    early = "; interrupted, so this is the best so far" if summary.get("interrupted") else ""
    dimension = f" in dimension {summary['dimension']:.3g}" if summary.get("dimension") else ""
    broken = "; not all clusters are connected" if summary.get("connected") is False else ""
    return "Method", f"{summary['method']}{dimension}, seed {summary['seed']}{broken}{early}"


def stretch_rows(summary: dict[str, Any]) -> list[Row]:
    if summary["distortion"] is None:
        return [("Distortion", "not measured")]
    text = f"{summary['distortion']:.4f} at worst, {summary['mean_stretch']:.4f} on average"
    rows = [("Distortion", text)]
    if summary["fitted"]:
        spread = f"{summary['least_stretch']:.4f} to {summary['greatest_stretch']:.4f}"
        error = f"mean error {summary['mean_error']:.2%}"
        rows.append(("Fitted", f"trips may be too short: stretches {spread}, {error}"))
    if summary["demand"] is not None:
        trips = f"{number(summary['demand'])} trips, total stretch {summary['total_stretch']:.4f}"
        rows.append(("Demand", trips))
    return rows


def pair_text(pair: dict[str, Any], summary: dict[str, Any]) -> str:
    """The fields of a `StretchedPair`, under its sites' own names where they have any."""
    ends = []
    for end in str(pair["source"]), str(pair["target"]):
        own = [site["name"] for site in summary.get("sites", ()) if site["vertex"] == end]
        ends.append(end if own in ([], [end]) else f"{'; '.join(own)} ({end})")
    lengths = f"{number(pair['reduced_distance'])} in place of {number(pair['true_distance'])}"
    return f"{' to '.join(ends)}: {lengths}"
