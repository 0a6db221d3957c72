"""The notation of trees that Newick and NEXUS share. It is parsed without recursion."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from ..._errors import InputError, shown
from ..._runtime.arrays import ints
from ..records.records import Ends, Records
from ..records.table import Table, as_float

#: Comments may nest; five deep is more than any program writes.
COMMENT = reduce(lambda inner, _: rf"\[(?:[^\[\]]++|{inner})*+\]", range(4), r"\[[^\[\]]*+\]")
QUOTED = r"""'(?:[^']++|'')*+'|"[^"]*+\""""
_TOKEN = re.compile(rf"""\s++|{COMMENT}|({QUOTED}|[^][(),:;'"\s][^][(),:;\s]*+|.)""", re.S)
_SUPPORT = re.compile(r"[\d./eE+-]*\d")


class TreeText:
    """A file's text, in which any offset knows its line."""

    def __init__(self, name: str, text: bytes) -> None:
        self.name, self.text = name, text.decode()

    def place(self, offset: int) -> str:
        line = self.text.count("\n", 0, offset) + 1
        return f"{self.name}, line {line}, character {offset - self.text.rfind(chr(10), 0, offset)}"

    def tokens(self, start: int, end: int) -> Iterator[tuple[int, str]]:
        """Each word and mark with its offset, without comments."""
        for match in _TOKEN.finditer(self.text, start, end):
            if token := match[1]:
                if token in ("[", "]", "'", '"'):
                    raise InputError(
                        f"{self.place(match.start())}: this {token} has no partner. Is the file "
                        "cut short? If not, add one."
                    )
                yield match.start(), token


@dataclass
class Tree:
    """Nodes in the order in which they open, so each root comes before its descendants."""

    parents: list[int] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    lengths: list[float | None] = field(default_factory=list)
    offsets: list[int] = field(default_factory=list)

    def add(self, parent: int, offset: int) -> int:
        self.parents.append(parent)
        self.labels.append("")
        self.lengths.append(None)
        self.offsets.append(offset)
        return len(self.parents) - 1

    def leaves(self) -> list[int]:
        inner = set(self.parents)
        return [node for node in range(len(self.parents)) if node not in inner]

    def extend(self, other: "Tree") -> None:
        shift = len(self.parents)
        self.parents += [parent + shift if parent >= 0 else -1 for parent in other.parents]
        self.labels += other.labels
        self.lengths += other.lengths
        self.offsets += other.offsets


def unquoted(word: str) -> str:
    return word[1:-1].replace(word[0] * 2, word[0]) if word[0] in "'\"" else word


def parse_trees(file: TreeText, start: int, end: int) -> Iterator[Tree]:
    """The trees between two offsets, each parsed only when it is asked for."""
    tree, node, last = Tree(), -1, ";"
    for offset, token in file.tokens(start, end):
        if last == ";":
            if token == ";":
                continue
            tree, last = Tree(), "("
            node = tree.add(-1, offset)
        parent = tree.parents[node]
        if last == ":":
            tree.lengths[node], token = as_float(word := token), "length"
            if tree.lengths[node] is None:
                raise InputError(
                    f"{file.place(offset)}: the branch length {shown(word)} is not a number. "
                    "Correct it, or put quotes around a name that has a colon."
                )
        elif token == "(" and last in "(,":
            node = tree.add(node, offset + 1)
        elif token in ",)" and parent >= 0:
            node = tree.add(parent, offset + 1) if token == "," else parent
        elif token == ";" and parent < 0:
            yield tree
        elif token[0] not in "(),:;" and last != "length":
            # People leave the quotes off a name with spaces.
            tree.labels[node] += (" " if last == "label" else "") + unquoted(token)
            tree.offsets[node], token = offset, "label"
        elif token != ":" or last == "length":
            raise InputError(
                f"{file.place(offset)}: {shown(token)} does not belong here. Check the brackets "
                "and commas before it, and put quotes around a name that has any."
            )
        last = token
    if last != ";":
        if tree.parents[node] >= 0 or last == ":" or len(tree.parents) == 1:
            raise InputError(f"{file.place(end)}: the tree does not end. Is the file cut short?")
        yield tree


def edges_of_tree(file: TreeText, tree: Tree, request: object) -> Records:
    """The branches, with the leaves as terminals."""
    parents, leaves = ints(tree.parents), tree.leaves()
    children = np.flatnonzero(parents >= 0)
    lengths = [tree.lengths[child] for child in children.tolist()]
    table = Table(
        file.name,
        ["length"] if lengths.count(None) < len(lengths) else [],
        len(children),
        lambda _: lengths,
        lambda branch: file.place(tree.offsets[children[branch]]),
    )
    names = _names(file, tree, leaves)
    ends = Ends(names, parents[children], children)
    return Records(table, ends=ends, directed=False, terminals=[names[leaf] for leaf in leaves])


def _names(file: TreeText, tree: Tree, leaves: list[int]) -> list[str]:
    """Labels are names, except support values and those that inner nodes share."""
    uses = Counter(tree.labels)
    if "" not in uses and len(uses) == len(tree.labels):
        return tree.labels
    names = [
        name if uses[name] == 1 and not _SUPPORT.fullmatch(name) else "" for name in tree.labels
    ]
    seen = set()
    for leaf in leaves:
        names[leaf] = name = tree.labels[leaf]
        if name and name in seen:
            raise InputError(
                f"{file.place(tree.offsets[leaf])}: a second leaf is named {shown(name)}. "
                "Rename it."
                + (" A branch length needs a decimal point, not a comma." if name.isdigit() else "")
            )
        seen.add(name)
    spare = (f"node{n}" for n in range(1, 2 * len(names) + 1) if f"node{n}" not in uses)
    return [name or next(spare) for name in names]
