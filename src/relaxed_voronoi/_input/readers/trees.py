"""From parsed trees to records: the tips are terminals, and the rest goes in a `Phylogeny`."""

import re
from collections import Counter

import numpy as np

from ..._errors import counted, notice, shown
from ..._graph.phylogeny import Node, Phylogeny, Top
from ..._runtime.arrays import Floats, ints
from ..records.records import Ends, Records
from ..records.request import Request
from ..records.table import table_of_columns
from ..text.hybrids import merge_hybrids
from ..text.trees import Branch, TreeText

_SUPPORT = re.compile(r"[\d./eE+-]*\d")
_ROOTING = re.compile(r"\[&([RU])\]", re.I)
#: A negative branch is a rounding error up to this share of the longest.
_ROUNDING = 1e-6
OR_PRUNE = ", or take them all with prune"


def records_of(file: TreeText, tree: list[Branch], request: Request, title: str = "") -> Records:
    """`tree` may be a forest."""
    merged, order = merge_hybrids(file, tree)
    nodes, positions = [tree[node] for node in order], np.empty(len(tree), np.int32)
    positions[order] = np.arange(len(order))
    positions, names = positions[merged], _names(file, nodes)
    below = [node for node, branch in enumerate(tree) if branch.parent >= 0]
    branches = [tree[node] for node in below]
    ends = Ends(names, positions[ints([b.parent for b in branches])], positions[ints(below)])
    columns = {}
    if any(branch.length is not None for branch in branches):
        columns["length"] = _lengths(file, branches, request)
    table = table_of_columns(
        file.name, columns, lambda row: file.place(branches[row].offset), size=len(below)
    )
    degrees = np.bincount(ends.tails, minlength=len(names))
    phylogeny = Phylogeny(
        {names[v]: Node(v, b.label, b.is_tip, b.comments[:3]) for v, b in enumerate(nodes)},
        {names[v]: _top(b, degrees[v], title) for v, b in enumerate(nodes) if b.parent < 0},
        has_hybrids=len(nodes) < len(tree),
    )
    tips = [name for name, node in zip(names, nodes, strict=True) if node.is_tip]
    return Records(
        table, ends=ends, directed=False, terminals=tips, root=phylogeny.root, tree=phylogeny
    )


def _top(root: Branch, degree: int, title: str) -> Top:
    """Without a mark, three branches at the top are how programs write an unrooted tree."""
    mark = _ROOTING.search(root.comments[3])
    rooted = mark[1] in "Rr" if mark else bool(degree <= 2)
    return Top(rooted, bool(mark), title, _ROOTING.sub("", root.comments[3]), root.length)


def _lengths(file: TreeText, branches: list[Branch], request: Request) -> Floats:
    lengths = np.array([branch.length for branch in branches], np.float64)
    tiny = (lengths < 0) & (lengths >= -_ROUNDING * np.fmax.reduce(lengths, initial=_ROUNDING))
    if tiny.any():
        lengths[tiny] = 0
        count = counted(int(tiny.sum()), "branch", "branches")
        notice(f"{file.name}: took 0 for {count} that rounding had made negative")
    if (negative := np.flatnonzero(lengths < 0)).size and not request.unit_weights:
        if request.default_weight is None:
            raise file.error(
                branches[negative[0]].offset,
                f"the branch length {lengths[negative[0]]:g} is negative. To take 0 for each such "
                "branch, give --default-weight 0 (default_weight= in Python).",
            )
        lengths[negative] = request.default_weight
        count = counted(len(negative), "negative branch", "negative branches")
        notice(f"{file.name}: took the default weight for {count}")
    return lengths


def _names(file: TreeText, nodes: list[Branch]) -> list[str]:
    """Labels are names, except support values and those that inner nodes share."""
    uses, seen = Counter(node.name for node in nodes), set()
    if "" not in uses and len(uses) == len(nodes):
        return list(uses)
    for node in nodes:
        if node.is_tip and node.name and node.name in seen:
            hint = " A branch length needs a decimal point, not a comma." * node.name.isdigit()
            raise file.error(
                node.offset, f"a second leaf is named {shown(node.name)}. Rename it.{hint}"
            )
        seen.add(node.name * node.is_tip)
    spare = (f"node{n}" for n in range(1, 2 * len(nodes) + 1) if f"node{n}" not in uses)
    named = (n.is_tip or (uses[n.name] == 1 and not _SUPPORT.fullmatch(n.name)) for n in nodes)
    return [node.name * own or next(spare) for node, own in zip(nodes, named, strict=True)]
