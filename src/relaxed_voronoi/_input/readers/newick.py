"""Newick: one tree, a forest, or several trees of the same leaves."""

from ..._errors import InputError, notice
from ..records.records import Records
from ..records.request import Request, choose_layer
from ..source import Source
from ..text.trees import TreeText, edges_of_tree, parse_trees


def read(source: Source, request: Request) -> list[Records]:
    file = TreeText(source.name, source.text)
    trees = parse_trees(file, 0, len(file.text))
    if request.layer is not None:
        numbers = []
        for number, tree in enumerate(trees, 1):
            if str(number) == str(request.layer):
                return [edges_of_tree(file, tree, request)]
            numbers.append(str(number))
        choose_layer(source, "tree", numbers, request.layer)  # Says that it is not there.
    forest = next(trees, None)
    if forest is None:
        raise InputError(f"{source.name} has no tree. Is it the right file?")
    taken, count = {forest.labels[leaf] for leaf in forest.leaves()}, 1
    for tree in trees:
        leaves = {tree.labels[leaf] for leaf in tree.leaves()}
        if not taken.isdisjoint(leaves):
            notice(f"{source.name} has several trees: read the first; choose with --layer")
            first = next(parse_trees(file, 0, len(file.text)))
            return [edges_of_tree(file, first, request)]
        forest.extend(tree)
        taken |= leaves
        count += 1
    if count > 1:
        notice(f"{source.name}: read {count:,} trees with different leaves as one forest")
    return [edges_of_tree(file, forest, request)]
