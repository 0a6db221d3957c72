"""The JSON of the jobs that have no single result to write: an audit, and a trade-off."""

from collections.abc import Sequence

import numpy as np

from ..._reduction.audit import Audit
from ..._reduction.result import Reduction, StretchedPair
from .summary import Summary, about_minor, about_sites, about_stretches, heading

_PERCENTILES = 50, 90, 99


def audit_report(audit: Audit, pairs: int) -> Summary:
    contracted, junctions = audit.reduction, set(audit.junctions)
    return {
        **heading(contracted.graph),
        "job": "audit",
        **about_minor(contracted),
        "valid": audit.valid,
        "disconnected": list(map(str, audit.disconnected)),
        "without_terminal": [str(name) for name in audit.without_terminal if name not in junctions],
        "several_terminals": list(map(str, audit.several_terminals)),
        "unassigned": audit.unassigned,
        **about_stretches(contracted),
        "stretch_percentiles": _percentiles(audit),
        "worst_pairs": list(map(_pair, audit.worst_pairs(pairs))),
        **about_sites(contracted.sites, contracted.graph),
    }


def trade_off_report(results: Sequence[Reduction]) -> Summary:
    first = results[0]
    return {
        **heading(first.graph),
        "job": "trade-off",
        "terminals": len(first.terminals),
        "seed": first.seed,
        "interrupted": any(result.interrupted for result in results),
        "trade_off": [about_minor(result) | about_stretches(result) for result in results],
        **about_sites(first.sites, first.graph),
    }


def _percentiles(audit: Audit) -> dict[str, float]:
    """Upper bounds, to within one of the histogram's narrow bins."""
    counts, edges = audit.stretch_histogram()
    bins = np.searchsorted(100 * counts.cumsum(), np.multiply(_PERCENTILES, counts.sum()))
    tops = np.where(bins + 1 == len(counts), np.inf, edges[bins + 1])
    bounds = np.minimum(tops, audit.reduction.greatest_stretch).tolist()
    return dict(zip(map(str, _PERCENTILES), bounds, strict=True))


def _pair(pair: StretchedPair) -> Summary:
    return pair._asdict() | {
        "source": str(pair.source),
        "target": str(pair.target),
        "true_route": list(map(str, pair.true_route)),
        "reduced_route": list(map(str, pair.reduced_route)),
    }
