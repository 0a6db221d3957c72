"""Pajek's networks and projects: arcs, edges, their lists, and matrices."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import dropwhile, takewhile
from typing import Any

from ..._errors import InputError, counted, shown
from ..limits import check_declared
from ..records.cells import as_float
from ..records.records import Records
from ..records.request import Request, first_or_chosen
from ..source import Source
from .elements import Elements, Row

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_LINKS = "arcs", "edges", "arcslist", "edgeslist", "matrix"
_SHAPES = "ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"
#: The options that say how to draw something. NetworkX writes attributes among them.
_DRAWING = re.compile(
    r"[acplqrsw]|[bil]c|bw|ap|l[apr]|[ahk][12]|[a-z]_(fact|size)|l?phi|fos|font|url", re.I
)
_Line = tuple[str, list[str]]


@dataclass
class _Section:
    kind: str
    place: str
    arguments: list[str]
    lines: list[_Line] = field(default_factory=list)


def read(source: Source, request: Request) -> list[Records]:
    networks = _networks(source)
    if not networks:
        raise InputError(f"{source.name} has no *Vertices. Is it a Pajek network?")
    chosen = first_or_chosen(source, "network", [name for name, _ in networks], request.layer)
    vertices, *sections = networks[chosen][1]
    elements = Elements(source.name, "vertex")
    _add_vertices(elements, vertices)
    for section in sections:
        relation = {"relation": section.arguments[-1].lstrip(":")} if section.arguments else {}
        two_modes = section.kind == "matrix" and len(vertices.arguments) > 1
        one_way = not section.kind.startswith("edges") and not two_modes
        for place, tail, head, row in _links(section, vertices):
            elements.add_edge(place, tail, head, relation | row, one_way=one_way)
    elements.complete("weight", 1.0)
    return [elements.records(named_by="label")]


def _networks(source: Source) -> list[tuple[str, list[_Section]]]:
    """Each one's name and sections. A project's partitions and vectors have *Vertices too."""
    networks: list[tuple[str, list[_Section]]] = []
    heading = section = _Section("network", source.name, [])
    for number, text in enumerate(source.text.decode().split("\n"), 1):
        if not text.strip() or text.lstrip().startswith(("%", "/*", "#")):
            continue
        words = [quoted or bare for quoted, bare in _WORD.findall(text)]
        if not text.lstrip().startswith("*"):
            section.lines.append((source.at(number), words))
            continue
        section = _Section(words[0][1:].lower(), source.at(number), words[1:])
        if section.kind == "vertices" and heading.kind == "network":
            networks.append((" ".join(heading.arguments), [section]))
        elif section.kind in _LINKS and networks:
            networks[-1][1].append(section)
        elif section.kind in ("network", "partition", "vector", "permutation", "cluster"):
            heading = section
        elif section.kind not in ("vertices", "description", "hierarchy"):
            raise InputError(
                f"{section.place}: {shown(words[0])} is not expected here. After *Vertices, give "
                "*Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix."
            )
    return networks


def _add_vertices(elements: Elements, section: _Section) -> None:
    count = _whole(section.place, next(iter(section.arguments), ""))
    check_declared(count, "vertices", section.place)
    listed = Elements(elements.origin, "vertex")
    for place, (number, *words) in section.lines:
        row: Row = {"label": words[0]} if words else {}
        numbers = list(takewhile(lambda number: number is not None, map(as_float, words[1:4])))
        rest = list(dropwhile(_SHAPES.__contains__, words[1 + len(numbers) :]))
        row |= dict(zip("xy", numbers, strict=False)) | _options(rest)
        listed.add_vertex(place, _whole(place, number), row)
        if not 1 <= int(number) <= count:
            raise InputError(
                f"{place}: vertex {number} is not among the {count:,} declared. Number them from 1."
            )
    # NetworkX puts a vertex at 0, 0 if it has no position.
    placed = any(row.get("x") or row.get("y") for row in listed.vertices.values())
    for vertex in range(1, count + 1):
        row = listed.vertices.get(vertex, {})
        row = {key: value for key, value in row.items() if placed or key not in ("x", "y")}
        elements.add_vertex(f"{elements.origin}, vertex {vertex}", vertex, row)


def _links(section: _Section, vertices: _Section) -> Iterator[tuple[str, int, int, Row]]:
    if section.kind == "matrix":
        yield from _matrix(section, [_whole(vertices.place, n) for n in vertices.arguments[:2]])
        return
    for place, words in section.lines:
        relation = {"relation": words.pop(0)[:-1]} if words[0].endswith(":") else {}
        if section.kind.endswith("list"):
            ends = [_whole(place, word.lstrip("-")) for word in words]
            yield from ((place, ends[0], head, relation) for head in ends[1:])
        elif len(words) < 2:
            raise InputError(f"{place}: the edge has only one end. Is the file cut short?")
        else:
            # What begins like a number is the weight, and is refused later if it is none.
            weighed = len(words) > 2 and bool(re.match(r"[-+.\d]", words[2]))
            row = {"weight": _number(words[2])} if weighed else {}
            row |= relation | _options(words[2 + weighed :])
            yield place, _whole(place, words[0]), _whole(place, words[1]), row


def _matrix(section: _Section, sizes: list[int]) -> Iterator[tuple[str, int, int, Row]]:
    """With two modes, the rows are the first kind of vertex and the columns the second."""
    height, shift = (sizes[1], sizes[1]) if len(sizes) > 1 else (sizes[0], 0)
    width = sizes[0] - shift
    cells = [(place, word) for place, words in section.lines for word in words]
    if len(cells) != height * width:
        raise InputError(
            f"{section.place}: the matrix has {counted(len(cells), 'value')}, not {height:,} x "
            f"{width:,}. Is the file cut short?"
        )
    for index, (place, word) in enumerate(cells):
        if (weight := _number(word)) != 0:
            yield place, index // width + 1, index % width + shift + 1, {"weight": weight}


def _options(words: list[str]) -> Row:
    pairs = zip(words[::2], words[1::2], strict=False)
    return {key: _number(value) for key, value in pairs if not _DRAWING.fullmatch(key)}


def _number(word: str) -> Any:
    number = as_float(word)
    return word if number is None or number != number else number


def _whole(place: str, word: str) -> int:
    if not re.fullmatch(r"[0-9]{1,18}", word):
        raise InputError(f"{place}: {shown(word)} should be a whole number. Correct it.")
    return int(word)
