"""Our own output folder, read back."""

import json
from pathlib import Path

from .._errors import InputError, counted, notice, shown
from .._graph.graph import Graph
from .._graph.terminals import Sites
from .writers.summary import FORMAT_VERSION


def stored_terminals(clusters: Path, graph: Graph) -> Sites | None:
    """The terminals in the `summary.json` beside a `clusters.csv`, if there is one of ours.

    The table alone does not tell terminals from junctions.
    """
    file = clusters.with_name("summary.json") if clusters.name == "clusters.csv" else None
    if file is None or not file.is_file():
        return None
    remedy = "Name the terminals with --terminals."
    try:
        summary = json.loads(file.read_bytes())
        if not isinstance(summary, dict) or "format_version" not in summary:
            return None
        if summary["format_version"] != FORMAT_VERSION:
            version = shown(summary["format_version"])
            raise InputError(f"it has format {version}, and this version reads {FORMAT_VERSION}")
        if "terminal_names" not in summary:
            return None
        plain = [{"name": name, "vertex": name} for name in summary["terminal_names"]]
        sites = summary.get("sites", plain)
        vertices = [graph.names[graph.names.position(s["vertex"], "its terminal")] for s in sites]
        names = [site["name"] for site in sites]
    except (ValueError, TypeError, KeyError, RecursionError) as error:
        raise InputError(f"{file} cannot be used: {str(error).rstrip('.?')}. {remedy}") from error
    notice(f"took {counted(len(plain), 'terminal')} from {file}")
    return Sites(tuple(names), tuple(vertices))
