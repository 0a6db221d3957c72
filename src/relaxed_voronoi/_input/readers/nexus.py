"""NEXUS, as BEAST, MrBayes, PAUP* and FigTree write it. Only taxa and trees are read."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ..._errors import InputError, notice, shown
from ..records.records import Records
from ..records.request import Request, choose_layer
from ..source import Source
from ..text.trees import COMMENT, QUOTED, TreeText, edges_of_tree, parse_trees, unquoted

_GAP = rf"(?:\s++|{COMMENT})*+"
# A quote within a word, as in 5'UTR, opens nothing.
_COMMAND = re.compile(rf"""{_GAP}(\w*+)((?:[^\[;'"]++|{COMMENT}|(?<=\w)['"]|{QUOTED})*+);""", re.S)
_TREE_NAME = re.compile(rf"{_GAP}\*?{_GAP}({QUOTED}|[^=\[]*+){_GAP}=")


class _Listed(NamedTuple):
    name: str
    start: int
    end: int
    translation: dict[str, str]


def read(source: Source, request: Request) -> list[Records]:
    file = TreeText(source.name, source.text)
    listed = list(_trees(file))
    if not listed:
        raise InputError(f"{source.name} has no TREE in a TREES block. Is it the right file?")
    if request.layer is None and len(listed) > 1:
        notice(f"{source.name} has {len(listed):,} trees: read the first; choose with --layer")
    chosen = listed[choose_layer(source, "tree", [t.name for t in listed], request.layer or 1)]
    tree = next(parse_trees(file, chosen.start, chosen.end), None)
    if tree is None:
        raise InputError(f"{file.place(chosen.start)}: the tree is empty. Choose one with --layer.")
    for leaf in tree.leaves():
        label = tree.labels[leaf]
        if chosen.translation and label.isdigit() and label not in chosen.translation:
            raise InputError(
                f"{file.place(tree.offsets[leaf])}: no taxon has the number {shown(label)}. Add it "
                "to the TRANSLATE table."
            )
        tree.labels[leaf] = chosen.translation.get(label, label)
    return [edges_of_tree(file, tree, request)]


def _trees(file: TreeText) -> Iterator[_Listed]:
    block = ""
    taxa: dict[str, str] = {}
    translation: dict[str, str] = {}
    for keyword, start, end in _commands(file):
        words = (unquoted(word) for _, word in file.tokens(start, end))
        if keyword == "begin":
            block, translation = "".join(islice(words, 1)).lower(), taxa
        elif keyword == "taxlabels":
            labels = list(words)  # A tree may name a taxon by its number in this list.
            taxa = {str(n): name for n, name in enumerate(labels, 1)} | {n: n for n in labels}
        elif block == "trees" and keyword == "translate":
            translation = taxa | _translation(file, start, end)
        elif block == "trees" and keyword in ("tree", "utree"):
            if not (named := _TREE_NAME.match(file.text, start, end)):
                raise InputError(f'{file.place(start)}: this should read "TREE name = (...);".')
            yield _Listed(unquoted(named[1].strip() or "?"), named.end(), end + 1, translation)


def _commands(file: TreeText) -> Iterator[tuple[str, int, int]]:
    """Each command's keyword, and the offsets of what follows it."""
    mark = re.match(r"\s*#NEXUS", file.text, re.I)
    at = mark.end() if mark else 0
    while command := _COMMAND.match(file.text, at):
        yield command[1].lower(), *command.span(2)
        at = command.end()
    rest = next(file.tokens(at, len(file.text)), None)
    if rest and rest[1].lower() != "end":
        raise InputError(f'{file.place(rest[0])}: this command has no ";". Is the file cut short?')


def _translation(file: TreeText, start: int, end: int) -> dict[str, str]:
    entries: list[list[str]] = [[]]
    for _, word in file.tokens(start, end):
        if word == ",":
            entries.append([])
        else:
            entries[-1].append(unquoted(word))
    return {entry[0]: " ".join(entry[1:]) for entry in entries if len(entry) > 1}
