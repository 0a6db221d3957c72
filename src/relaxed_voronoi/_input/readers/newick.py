"""Newick: one tree, a forest, or several trees of the same leaves."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from ..._errors import InputError, notice
from ..records.records import Records
from ..records.request import Request, choose_layer
from ..source import Source
from ..text.trees import Branch, TreeText, parse_trees
from .trees import OR_PRUNE, records_of


def read(source: Source, request: Request) -> list[Records]:
    file = TreeText(source)
    trees = _trees(file)
    if request.layer is not None:
        for number, tree in enumerate(trees, 1):
            if str(number) == str(request.layer):
                return [records_of(file, tree, request)]
        choose_layer(source, "tree", [str(n + 1) for n in range(number)], request.layer)  # Fails.
    first, forest, taken = next(trees), list[Branch](), set[str]()
    for tree in chain([first], trees):
        if not taken.isdisjoint(tips := {node.name for node in tree if node.is_tip}):
            several = f"{source.name} has several trees"
            notice(f"{several}: read the first; choose with --layer{OR_PRUNE}")
            return [records_of(file, first, request)]
        taken |= tips
        for node in tree[1:]:
            node.parent += len(forest)
        forest += tree
    if (count := sum(node.parent < 0 for node in forest)) > 1:
        notice(f"{source.name}: read {count:,} trees with different leaves as one forest")
    return [records_of(file, forest, request)]


def convert(tree: Any, request: Request) -> list[Records]:
    """DendroPy's tree. Its labels stay as they are, since it quotes spaces and underscores."""
    text = tree.as_string("newick", preserve_spaces=True, suppress_annotations=False)
    return read(Source("the tree as Newick", text.encode(), encoding="utf-8"), request)


def each_tree(source: Source, request: Request) -> Iterator[Records]:
    file = TreeText(source)
    return (records_of(file, tree, request) for tree in _trees(file))


def _trees(file: TreeText) -> Iterator[list[Branch]]:
    trees = parse_trees(file, 0, len(file.text))
    if (first := next(trees, None)) is None:
        raise InputError(f"{file.name} has no tree. Is it the right file?")
    return chain([first], trees)
