"""The notation of trees that Newick and NEXUS share. It is parsed without recursion."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import reduce

from ..._errors import InputError, shown
from ..._graph.phylogeny import quoted
from ..records.cells import as_float
from ..source import Source

#: Comments may nest; five deep is more than any program writes.
COMMENT = reduce(lambda inner, _: rf"\[(?:[^\[\]]++|{inner})*+\]", range(4), r"\[[^\[\]]*+\]")
QUOTED = r"""'(?:[^']++|'')*+'|"[^"]*+\""""
_TOKEN = re.compile(rf"""{COMMENT}|{QUOTED}|[^][(),:;'"\s][^][(),:;\s]*+|\S""")
#: Where a comment belongs among a node's, by what it follows.
_SLOTS = {":": 1, "length": 2, "field": 2, ";": 3}


class TreeText:
    """A file's text, in which any offset knows its line."""

    def __init__(self, source: Source) -> None:
        self.name, self.text = source.name, source.text.decode()

    def place(self, offset: int) -> str:
        line = self.text.count("\n", 0, offset) + 1
        return f"{self.name}, line {line}, character {offset - self.text.rfind(chr(10), 0, offset)}"

    def error(self, offset: int, fault: str) -> InputError:
        return InputError(f"{self.place(offset)}: {fault}")

    def tokens(self, start: int, end: int) -> Iterator[tuple[int, str]]:
        """Each word, mark and comment, with its offset."""
        for match in _TOKEN.finditer(self.text, start, end):
            if match[0] in ("[", "]", "'", '"'):
                fault = f"this {match[0]} has no partner. Is the file cut short? If not, add one."
                raise self.error(match.start(), fault)
            yield match.start(), match[0]


@dataclass(slots=True)
class Branch:
    """A node as it is written, with the branch above it."""

    parent: int
    offset: int
    name: str = ""
    #: The name with its quotes.
    label: str = ""
    length: float | None = None
    is_tip: bool = True
    #: After the label, after the colon and after the length; and, for a root, before the tree.
    comments: list[str] = field(default_factory=["", "", "", ""].copy)


def unquoted(word: str) -> str:
    return word[1:-1].replace(word[0] * 2, word[0]) if word.startswith(("'", '"')) else word


def parse_trees(file: TreeText, start: int, end: int) -> Iterator[list[Branch]]:
    """The trees between two offsets, when asked for. Each node comes before its descendants."""
    tree, node, last = [Branch(-1, start)], 0, ";"
    for offset, token in file.tokens(start, end):
        here = tree[node]
        if token[0] == "[":
            here.comments[_SLOTS.get(last, 0)] += token
            continue
        if token == ":" and last in (":", "length", "field") and "#" in here.label:
            token = "field"  # Extended Newick adds a support and a probability.
        elif last == "field" and token[0] not in "(),;":
            token = "length"
        elif last == ":":
            here.length, token = as_float(word := token), "length"
            if here.length is None:
                raise file.error(
                    offset,
                    f"the branch length {shown(word)} is not a number. Correct it, or put quotes "
                    "around a name that has a colon.",
                )
        elif (token == "(" and last in "(,;") or (token == "," and here.parent >= 0):
            tree.append(Branch(node if token == "(" else here.parent, offset + 1))
            node, tree[tree[-1].parent].is_tip = len(tree) - 1, False
        elif token == ")" and here.parent >= 0:
            node = here.parent
        elif token == ";" and here.parent < 0:
            yield from [tree] * (last != ";")
            tree = [Branch(-1, offset + 1)]
        elif token[0] not in "(),:;" and last != "length":
            # People leave the quotes off a name with spaces.
            here.name += " " * (last == "label") + unquoted(token)
            as_written = token[0] == "#" or (last != "label" and token[0] != '"')
            here.label = f"{here.label} {token}".strip() if as_written else quoted(here.name)
            here.offset, token = offset, "label"
        elif token != ":" or last == "length":
            raise file.error(
                offset,
                f"{shown(token)} does not belong here. Check the brackets and commas before it, "
                "and put quotes around a name that has any.",
            )
        last = token
    if last != ";":
        if tree[node].parent >= 0 or last == ":" or len(tree) == 1:
            raise file.error(end, "the tree does not end. Is the file cut short?")
        yield tree
