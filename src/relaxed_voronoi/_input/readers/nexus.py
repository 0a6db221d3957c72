"""NEXUS, as BEAST, MrBayes, PAUP* and FigTree write it. Only taxa and trees are read."""

import re
from collections import ChainMap
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

from ..._errors import InputError, shown
from ..._graph.phylogeny import quoted
from ..records.records import Records
from ..records.request import Request, first_or_chosen
from ..source import Source
from ..text.trees import COMMENT, QUOTED, TreeText, parse_trees, unquoted
from .trees import OR_PRUNE, records_of

_GAP = rf"(?:\s++|{COMMENT})*+"
# A quote within a word, as in 5'UTR, opens nothing.
_COMMAND = re.compile(rf"""{_GAP}(\w*+)((?:[^\[;'"]++|{COMMENT}|(?<=\w)['"]|{QUOTED})*+);""", re.S)
_TITLE = re.compile(rf"{_GAP}\*?{_GAP}({QUOTED}|[^=\[]*+)({_GAP})=")
_LINK = re.compile(rf"""\btaxa\s*=\s*({QUOTED}|[^\s,;]+)""", re.I)
#: From what a tree calls a taxon to its label.
_Taxa = dict[str, str]


class _Listed(NamedTuple):
    name: str
    title: re.Match[str]
    end: int
    taxa: Mapping[str, str]
    unrooted: bool


def read(source: Source, request: Request) -> list[Records]:
    listed = _listed(file := TreeText(source))
    chosen = first_or_chosen(source, "tree", [t.name for t in listed], request.layer, OR_PRUNE)
    return [_records(file, listed[chosen], request)]


def each_tree(source: Source, request: Request) -> Iterator[Records]:
    file = TreeText(source)
    return (_records(file, tree, request) for tree in _listed(file))


def _records(file: TreeText, listed: _Listed, request: Request) -> Records:
    name, title, end, taxa, unrooted = listed
    if (tree := next(parse_trees(file, title.end(), end + 1), None)) is None:
        raise file.error(title.end(), "the tree is empty. Choose one with --layer.")
    tree[0].comments[3] += "[&U]" * unrooted
    for tip in tree:
        if tip.is_tip and tip.name in taxa:
            tip.name, tip.label = unquoted(taxa[tip.name]), taxa[tip.name]
        elif tip.is_tip and taxa and tip.name.isdigit():
            fault = f"no taxon has the number {shown(tip.name)}. Add it to the TRANSLATE table."
            raise file.error(tip.offset, fault)
    label = name if re.fullmatch(r"[\w.]+", title[1].strip()) else quoted(name)
    return records_of(file, tree, request, f"{label} {title[2].strip()}".strip())


def _listed(file: TreeText) -> list[_Listed]:
    trees, block, block_title = [], "", ""
    taxa, linked, translation, blocks = _Taxa(), _Taxa(), _Taxa(), dict[str, _Taxa]()
    for keyword, start, end in _commands(file):
        words = (word for _, word in file.tokens(start, end) if word[0] != "[")
        if keyword == "begin":
            block, block_title, linked, translation = next(words, "").lower(), "", taxa, {}
        elif keyword == "title":
            block_title = _folded(next(words, "?"))
        elif keyword == "taxlabels":
            labels = list(words)  # A tree may name a taxon by its number in this list.
            taxa = {str(number): label for number, label in enumerate(labels, 1)}
            blocks[block_title] = linked = taxa = taxa | {unquoted(t): t for t in labels}
        elif block != "trees":
            continue
        elif keyword == "link" and (link := _LINK.search(file.text, start, end)):
            if _folded(link[1]) not in blocks and len(blocks) > 1:
                raise file.error(start, f"no TAXA block is titled {shown(link[1])}. Correct it.")
            linked = blocks.get(_folded(link[1]), taxa)
        elif keyword == "translate":
            entries = (list(entry) for comma, entry in groupby(words, ",".__eq__) if not comma)
            translation = {unquoted(key): _label(rest) for key, *rest in entries if rest}
        elif keyword in ("tree", "utree"):
            if not (title := _TITLE.match(file.text, start, end)):
                raise file.error(start, 'this should read "TREE name = (...);".')
            name = unquoted(title[1].strip() or "?")
            known = ChainMap(translation, linked)
            trees.append(_Listed(name, title, end, known, keyword == "utree"))
    if not trees:
        raise InputError(f"{file.name} has no TREE in a TREES block. Is it the right file?")
    return trees


def _commands(file: TreeText) -> Iterator[tuple[str, int, int]]:
    """Each command's keyword, and the offsets of what follows it."""
    mark = re.match(r"\s*#NEXUS", file.text, re.I)
    at = mark.end() if mark else 0
    while command := _COMMAND.match(file.text, at):
        yield command[1].lower(), *command.span(2)
        at = command.end()
    rest = next((token for token in file.tokens(at, len(file.text)) if token[1][0] != "["), None)
    if rest and rest[1].lower() != "end":
        raise file.error(rest[0], 'this command has no ";". Is the file cut short?')


def _label(words: list[str]) -> str:
    return words[0] if len(words) == 1 else quoted(" ".join(map(unquoted, words)))


def _folded(title: str) -> str:
    return unquoted(title).replace("_", " ").casefold()
