"""What a tree's file says beyond its branches. It goes by name, so that a minor can share it."""

import re
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple


class Node(NamedTuple):
    #: Its turn in the file, which is after that of each of its parents.
    rank: int
    #: Its name or support as the file spelled it, quotes included. Empty if it had none.
    label: str
    is_tip: bool
    #: The comments after the label, after the colon and after the length.
    comments: Sequence[str] = ("", "", "")


class Top(NamedTuple):
    """One tree of a file, at the vertex from which it hangs."""

    rooted: bool
    #: Whether the file said so with [&R] or [&U], and not by the tree's shape alone.
    marked: bool = False
    #: What stands before the "=" in NEXUS: its name, and perhaps a comment.
    title: str = ""
    #: Other comments on the whole tree, such as its weight.
    comments: str = ""
    #: The length of the branch above the root.
    stem: float | None = None
    #: For a root that was not kept: the neighbour towards which it lies, and how far away.
    beside: tuple[Hashable, float] | None = None


class Phylogeny(NamedTuple):
    nodes: Mapping[Hashable, Node]
    tops: Mapping[Hashable, Top]
    has_hybrids: bool

    @property
    def root(self) -> Hashable | None:
        """None for an unrooted tree and for a forest."""
        roots = [name for name, top in self.tops.items() if top.rooted]
        return roots[0] if len(roots) == len(self.tops) == 1 else None


def quoted(name: str) -> str:
    """A name as Newick spells it. Outside quotes, an underscore stands for a space."""
    return name if re.fullmatch(r"[A-Za-z0-9.]+", name) else "'" + name.replace("'", "''") + "'"
