"""Extended Newick: a hybrid is written once under each parent, with a tag such as #H1."""

import re
from collections import Counter, defaultdict

from ..._errors import shown
from .trees import Branch, TreeText

# A number alone, as in #1, is PAML's mark on a branch.
_TAG = re.compile(r" ?#(?:H|R|LGT)\d+$")


def merge_hybrids(file: TreeText, tree: list[Branch]) -> tuple[list[int], list[int]]:
    """The node for which each one stands; and those nodes, each after all of its parents."""
    mentions = defaultdict(list)
    for node, branch in enumerate(tree):
        if "#" in branch.name and branch.label[-1] != "'" and (tag := _TAG.search(branch.name)):
            mentions[tag[0].strip()].append(node)
    merged = list(range(len(tree)))
    for nodes in mentions.values():
        names = {_TAG.sub("", tree[node].name) for node in nodes} - {""}
        if len(nodes) > 1 and len(names) <= 1:
            hybrid = min(nodes, key=lambda node: tree[node].is_tip)
            tree[hybrid].name = tree[hybrid].label = "".join(names)
            for node in nodes:
                merged[node] = hybrid
    return merged, _downward(file, tree, merged) if mentions else merged


def _downward(file: TreeText, tree: list[Branch], merged: list[int]) -> list[int]:
    children, awaited = defaultdict(list), Counter(merged)
    for node, branch in reversed(list(enumerate(tree))):
        children[merged[branch.parent] if branch.parent >= 0 else -1].append(merged[node])
    order, stack = [], children[-1]
    while stack:
        awaited[node := stack.pop()] -= 1
        if not awaited[node]:
            order.append(node)
            stack += children[node]
    if stuck := [node for node, own in enumerate(merged) if own != node and awaited[own]]:
        fault = f"the hybrid {shown(tree[stuck[0]].name)} descends from itself. Check its tags."
        raise file.error(tree[stuck[0]].offset, fault)
    return order
