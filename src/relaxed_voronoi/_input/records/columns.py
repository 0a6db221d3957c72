"""What the usual names of columns and attributes mean."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ..._errors import InputError, did_you_mean, shown
from .request import Request
from .table import Table

_NOUN = "node|vertex|bus|station|stop|junction"
_END_PAIRS = re.findall(
    r"(\w+)/(\w+)",
    "source/target source/destination source/dest source/sink src/dst src/dest src/tgt src/trg "
    "from/to tail/head init/term origin/destination origin/dest orig/dest u/v start/end "
    "start/target begin/end von/nach parent/child f/t a/b i/j 0/1 1/2",
)
_END_PADDING = re.compile(f"{_NOUN}|(id|name|no)(?=\\d?$)|^(id|v|n)(?=\\d$)")
_MEASURE = re.compile("time|date|year|coord|^(lat|latitude|lon|lng|long|longitude|km)$")
#: Columns that say yes or no about an edge's direction.
WAY_FLAGS = "(is)?(oneway|twoway|directed|bidirectional)"
UNITS = "m|km|mi|ft|meters|metres|miles|feet|s|sec|seconds|min|minutes|h|hours|ms"
#: In order of preference.
_WEIGHTS = [
    re.compile(form.format(f"(edge|link|line|branch)?({words})({UNITS})?"))
    for form in ("{}", "(ab{0}|{0}ab)")  # AequilibraE and TransCAD have one for each direction.
    for words in (
        "weights?|w|wt",
        "length|len",
        "distance|dist|km|miles|meters|metres",
        "cost",
        "freeflowtime|traveltime|time|duration|minutes|seconds",
    )
]
#: Only the first is sure to mean a vertex: a station or an id may be a site's own.
_VERTICES = [
    "(nearest)?(nodes?|vertex|vertices|bus|buses|junction)(id|name|no|number)?",
    "(station|stop)(id|name|no|number)?",
    "id|osmid",
    "(terminal|zone)(s|id)?|taxon|taxa|species|n",
]
_LABELS = ["(site|terminal)(s|name)?", "name", "label|title", ".+name"]
_AXES = [
    ("(stop|node|site)?(longitude|long?|lng)(deg)?", "(stop|node|site)?(latitude|lat)(deg)?", True),
    ("(pos|point|coord)?x(coord|coordinate)?", "(pos|point|coord)?y(coord|coordinate)?", None),
    ("easting", "northing", False),
]
_DEGREES = re.compile(
    r"(\w*(longitude|latitude)|(from|to|start|end|stop|node|site)?(long?|lng|lat))(deg|\d)?"
)
_IDENTIFIER = re.compile(
    r"(^|[\W_])(?i:id|fid|osmid|key|index)$|[a-z]I[dD]$|^Unnamed: |^__index|^$"
)


@lru_cache(maxsize=4096)
def plain(name: str) -> str:
    """A name without case, punctuation or a unit in brackets: "Length (km)" is "length"."""
    return re.sub(r"\([^()]*\)|\[[^][]*\]|[\W_]", "", name.casefold())


def find_column(header: Sequence[str], name: object) -> int | None:
    """The column that the user means: by its name, spelled as closely as any; or by its number."""
    name = str(name)
    for spelling in (str, str.casefold, plain):
        found = [i for i, other in enumerate(header) if spelling(other) == spelling(name)]
        if len(found) > 1:
            raise InputError(f"{len(found)} columns are named {shown(name)}. Rename all but one.")
        if found:
            return found[0]
    numbers = [str(i + 1) for i in range(len(header))]
    return numbers.index(name) if name in numbers else None


def named_column(table: Table, name: object, remedy: str = "") -> int:
    column = find_column(table.header, name)
    if column is None:
        raise InputError(
            f"{table.origin} has no column or attribute {shown(name)}."
            f"{did_you_mean(name, table.header)} It has: {table.listing()}.{remedy}"
        )
    return column


def end_columns(header: Sequence[str], request: Request | None = None) -> tuple[int, int] | None:
    """The columns of each edge's two ends, as the user names them or by their usual names."""
    named = (request.source, request.target) if request else (None, None)
    source, target = (None if name is None else find_column(header, name) for name in named)
    if (source is None and named[0]) or (target is None and named[1]):
        return None
    # A bare number is data: only "bus0" or "node 1" names an end.
    roles = [_END_PADDING.sub("", p) if not p.isdigit() else "" for p in map(plain, header)]
    for first, second in _END_PAIRS:
        tail = roles.index(first) if source is None and first in roles else source
        head = roles.index(second) if target is None and second in roles else target
        if tail is not None and head is not None and tail != head:
            return tail, head
    return None


def paired_columns(header: Sequence[str]) -> list[tuple[int, int]]:
    """Columns that differ only as two ends do, like "from_city" and "to_city", or "gene1" and 2."""
    names = list(map(plain, header))
    pairs = []
    for first, second in _END_PAIRS:
        for tail, name in enumerate(names):
            before, after = name.removeprefix(first), name.removesuffix(first)
            for stem, other in ((before, second + before), (after, after + second)):
                if stem != name and other in names and len(stem) > 1 and not _MEASURE.search(stem):
                    pairs.append((tail, names.index(other)))
    return pairs


def vertex_column(header: Sequence[str], *, surely: bool = False) -> int | None:
    """The column that names a vertex in each row."""
    return first_match(header, _VERTICES[:1] if surely else _VERTICES)


def label_column(header: Sequence[str]) -> int | None:
    """The column that gives each site or point a name of its own."""
    return first_match(header, _LABELS)


def geometry_column(header: Sequence[str]) -> int | None:
    return first_match(header, ["geometry", "geom|thegeom|wkt|wktgeom|pos|position|coordinates"])


def axis_columns(header: Sequence[str]) -> tuple[int, int, bool | None] | None:
    """The columns of x and y, and whether they are degrees, if their names tell."""
    for x_names, y_names, geographic in _AXES:
        x, y = first_match(header, [x_names]), first_match(header, [y_names])
        if x is not None and y is not None:
            return x, y, geographic
    return None


def segment_columns(header: Sequence[str]) -> tuple[int, ...]:
    """The columns of x1, y1, x2 and y2, however they are called; or none."""
    if sum(bool(re.search("[xy]|lon|lng|lat|thing|sting", plain(name))) for name in header) < 4:
        return ()
    for first, second in _END_PAIRS:
        for x, y, _ in _AXES:
            names = [f"{e}({axis})|({axis}){e}" for e in (first, second) for axis in (x, y)]
            found = [c for name in names if (c := first_match(header, [name])) is not None]
            if len(found) == 4:
                return tuple(found)
    return ()


def holds_degrees(name: str) -> bool:
    """Whether a column is named as a longitude or a latitude."""
    return bool(_DEGREES.fullmatch(plain(name)))


def weight_columns(header: Sequence[str]) -> list[int]:
    """The columns that have a usual name for weights, the most usual first."""
    return [
        i for names in _WEIGHTS for i, name in enumerate(header) if names.fullmatch(plain(name))
    ]


def is_graph_header(header: list[str], request: Request) -> bool:
    """Whether these cells could head a table of edges or of vertices."""
    return bool(
        end_columns(header, request)
        or axis_columns(header)
        or segment_columns(header)
        or geometry_column(header) is not None
        or (len(header) > 2 and weight_columns(header))
        or (not request.alone and vertex_column(header) is not None)
    )


def is_identifier(name: str) -> bool:
    """Whether a column's numbers only tell rows apart, like those of "line_id"."""
    return bool(_IDENTIFIER.search(name))


def first_match(header: Sequence[str], patterns: Sequence[str]) -> int | None:
    """The first column whose plain name fits the first pattern that any fits."""
    matches = (i for p in patterns for i, name in enumerate(header) if re.fullmatch(p, plain(name)))
    return next(matches, None)
