"""`carry=`: values of the original edges and vertices, gathered onto those of the minor."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .._errors import InputError, counted, did_you_mean, notice, shown
from .._graph.graph import Graph, details, listing, network
from .._graph.network import Network, arcs_between
from .._input.side.columns import column_named, edge_columns, vertex_columns
from .._runtime.arrays import Floats, Ints, ints
from .._runtime.options import as_choice
from .._runtime.progress import report
from .routes import Routes

_RULES = "sum", "min", "max", "mean"


class Cargo(NamedTuple):
    """One attribute, with a value for each listed edge or each vertex; NaN where there is none."""

    title: str
    rule: str
    values: Floats


class Carry(NamedTuple):
    edges: list[Cargo]
    vertices: list[Cargo]

    @classmethod
    def of(cls, graph: Graph, carry: object) -> "Carry":
        """An attribute that both edges and vertices have is carried on both."""
        if carry is None:
            return cls([], [])
        if not isinstance(carry, Mapping):
            raise InputError(
                f"carry is {shown(carry)}. Give each attribute with its rule, as in --carry "
                'capacity:min (carry={"capacity": "min"} in Python).'
            )
        result, tables = cls([], []), (edge_columns(graph), vertex_columns(graph))
        for name, rule in carry.items():
            as_choice(rule, f"to carry {shown(name)}, the rule", _RULES)
            columns = [column_named(table, name) for table in tables]
            if columns == [None, None]:
                has = [", ".join(map(shown, list(table)[:20])) or "none" for table in tables]
                raise InputError(
                    f"there is no attribute {shown(name)} to carry."
                    f"{did_you_mean(name, [*tables[0], *tables[1]])} The edges have: {has[0]}. "
                    f"The vertices have: {has[1]}. Correct --carry (carry= in Python)."
                )
            title = f"carried_{name}" if name == "true_distance" else str(name)
            for cargoes, table, column in zip(result, tables, columns, strict=True):
                if column is not None:
                    cargoes.append(Cargo(title, rule, table.numbers(column)))
        return result

    def along_routes(self, graph: Graph, kept: Ints, minor: Network) -> dict[str, list[Any]]:
        """For each edge of the minor. Of parallel edges, the lightest is the one on the route."""
        if not self.edges:
            return {}
        arrays, listed, (tails, heads, _) = network(graph), listing(graph), minor.edges()
        routes, steps = Routes(arrays, kept, minor), [np.zeros((0, 3), np.int32)]
        for edge, ends in enumerate(zip(tails.tolist(), heads.tolist(), strict=True)):
            report("Carrying values", edge / len(tails))
            route = routes.through(list(ends))
            steps.append(ints([[edge] * (len(route) - 1), route[:-1], route[1:]]).T)
        owners, a, b = np.concatenate(steps).T
        rows = listed.rows(arrays)[arcs_between(arrays.forward, a, b)]
        shares = np.ones(len(rows)) if listed.shares is None else listed.shares[rows]
        for cargo in self.edges:
            if count := len(np.unique(rows[np.isnan(cargo.values[rows])])):
                _notice_blanks(cargo, counted(count, "edge on a route has", "edges on routes have"))
        return {c.title: _gathered(c, rows, shares, owners, len(tails)) for c in self.edges}

    def over_clusters(self, graph: Graph, labels: Ints, count: int) -> dict[str, list[Any]]:
        """For each of `count` clusters."""
        if not self.vertices:
            return {}
        hosts, counts = details(graph).hosts, labels >= 0
        if hosts is not None:  # A vertex that was inserted for a site has no values of its own.
            counts &= hosts == np.arange(len(hosts))
        rows = ints(np.flatnonzero(counts))
        for cargo in self.vertices:
            blank = np.isnan(cargo.values)
            if blanks := int(blank[rows].sum()):
                _notice_blanks(cargo, counted(blanks, "vertex has", "vertices have"))
            if left := np.count_nonzero(cargo.values[~blank & (labels < 0)]):
                notice(
                    f"the {shown(cargo.title)} of {counted(int(left), 'vertex', 'vertices')} "
                    "without a cluster is not carried"
                )
        whole = np.ones(len(rows))
        return {c.title: _gathered(c, rows, whole, labels[rows], count) for c in self.vertices}


def _notice_blanks(cargo: Cargo, subject: str) -> None:
    notice(f"{subject} no {shown(cargo.title)}: the {cargo.rule} is that of the others")


def _gathered(cargo: Cargo, rows: Ints, shares: Floats, owners: Ints, count: int) -> list[Any]:
    """The rule's result over each owner's rows, or None where none of them has a value."""
    known = ~np.isnan(cargo.values[rows])
    values, shares, owners = cargo.values[rows[known]], shares[known], owners[known]
    if cargo.rule in ("min", "max"):
        result = np.full(count, np.nan)
        (np.fmin if cargo.rule == "min" else np.fmax).at(result, owners, values)
    else:
        with np.errstate(invalid="ignore"):
            result = np.bincount(owners, shares * values, count).astype(np.float64)
            if cargo.rule == "mean":
                result /= np.bincount(owners, shares, count)
        result[np.bincount(owners, minlength=count) == 0] = np.nan
    return [None if np.isnan(value) else value for value in result.tolist()]
