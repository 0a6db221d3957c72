"""Every tree of a file, each as a graph of its own."""

import re
import warnings
from collections import Counter
from typing import Any

from .._errors import InputError, InputWarning, counted, notice
from .._graph.graph import Graph, Name, details, with_details
from .._graph.names import Names
from .._graph.terminals import Sites
from .._runtime.progress import report
from .detect import detect_format
from .readers import newick, nexus
from .records.request import Request
from .sites.terminals import find_sites
from .source import PathLike, open_source
from .steps import graph_of
from .text.trees import unquoted


def read_trees(path: PathLike, default_weight: float | None, encoding: str | None) -> list[Graph]:
    source, request = open_source(path, encoding=encoding), Request(default_weight=default_weight)
    reader = {"newick": newick, "nexus": nexus}.get(detect_format(source))
    if reader is None:
        raise InputError(f"{source.name} is not Newick or NEXUS. For other networks, use reduce.")
    report(f"reading {source.name}")
    files = (source.path.absolute(),) if source.path else ()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        trees = [graph_of([tree], request) for tree in reader.each_tree(source, request)]
    _notice_once([str(warning.message) for warning in caught])
    return [with_details(tree, files=files) for tree in trees]


def named_nodes(tree: Graph) -> list[Name]:
    """The tips and the named ancestors. A name that we invent means another node in each tree."""
    said = details(tree).tree
    assert said is not None
    labelled = (name for name, node in said.nodes.items() if name == unquoted(node.label))
    return [*tree.terminals, *labelled]


def tips_among(trees: list[Graph], terminals: Any, encoding: str | None) -> Sites:
    """Those that `terminals` names, each of which must be in some tree."""
    names = tuple(dict.fromkeys(name for tree in trees for name in named_nodes(tree)))
    found = find_sites(terminals, Names(names), encoding=encoding)
    if not isinstance(found, Sites):
        raise InputError("the tips are given by coordinates, which a tree has not. Name them.")
    return found


def _notice_once(messages: list[str]) -> None:
    """A sample of trees would repeat a notice thousands of times, with other counts."""
    kinds = [re.sub(r"[\d,]+ \w+", "", message) for message in messages]
    for kind, count in Counter(kinds).items():
        others = f"; likewise in {counted(count - 1, 'other tree')}" * (count > 1)
        notice(messages[kinds.index(kind)] + others)
