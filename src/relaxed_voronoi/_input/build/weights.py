"""The weights of a graph's parts: complete, valid, and divided by their speeds."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._errors import InputError, counted, notice, shown
from ..._runtime.arrays import Floats, floats
from ..records.edges import Edges
from ..records.request import Request


def settle_weights(parts: Sequence[Edges], request: Request) -> tuple[str | None, bool]:
    """Give each part valid weights. Returns their name, and whether the input had none."""
    filled = [part for part in parts if len(part.tails)]
    bare = [part for part in filled if part.weights is None]
    used = {part.weight.casefold(): part.weight for part in filled if part.weight is not None}
    unnamed = request.weight == "weight" and len(bare) < len(filled)
    if filled and request.weight is not None and not (request.unit_weights or used or unnamed):
        raise InputError(
            f"no edge has a column or attribute {shown(request.weight)}. Correct --weight "
            "(weight= in Python), or leave it out."
        )
    if len(used) > 1:
        raise InputError(
            f"the files have different weights: {', '.join(map(shown, used.values()))}. Give them "
            "one name and unit, or choose with --weight and --default-weight."
        )
    count = counted(sum(len(part.tails) for part in bare), "edge")
    default = None if request.unit_weights else request.default_weight
    if bare and default is not None:
        notice(f"gave the default weight to {count} without one")
    elif 0 < len(bare) < len(filled):
        raise InputError(
            f"{bare[0].table.place(0)}: the weight is missing ({count} in all), though other files "
            "have weights. Give such edges one with --default-weight (default_weight= in Python)."
        )
    for part in parts:
        if part.weights is None:
            part.weights = np.full(len(part.tails), 1.0 if default is None else default)
        if part.speeds is not None:
            part.weights = _times(part, checked_weights(part.weights, part.table.place))
        part.weights = checked_weights(part.weights, part.table.place, infinite=request.costs)
    name = next(iter(used.values()), None)
    if request.speed is not None:
        name = f"{name or 'weight'} / {request.speed}"
    return name, bool(bare) and default is None and not request.unit_weights


def checked_weights(
    values: NDArray[Any], where: Callable[[int], str], *, infinite: bool = False
) -> Floats:
    """`values` as float64, all 0 or more, and finite unless they may be `infinite`."""
    if values.dtype.kind not in "biuf":
        raise InputError(f"the weights are of type {values.dtype}. Give real numbers.")
    weights = floats(values)
    finite = np.where(weights == np.inf, 0, weights) if infinite else weights
    lightest, heaviest = finite.min(initial=1.0), float(finite.max(initial=0.0))
    if not (lightest >= 0 and heaviest < np.inf):
        edge = int(np.argmin((finite >= 0) & (finite < np.inf)))
        value = weights[edge]
        fault = "negative" if value < 0 else "infinite" if value > 0 else "not a number"
        raise InputError(
            f"{where(edge)}: the weight {value:.15g} is {fault}. Weights must be finite and 0 or "
            "more; correct it, or choose other weights with --weight (weight= in Python)."
        )
    if heaviest * len(weights) > 1e305:
        raise InputError(
            f"{where(int(finite.argmax()))}: the weight {heaviest:.15g} is so large that sums of "
            "weights could overflow. Scale the weights down, or leave out edges that are closed."
        )
    return weights if lightest else weights + 0.0  # The sum turns -0.0 into 0.0.


def _times(part: Edges, lengths: Floats) -> Floats:
    """An edge without length takes no time, and needs no speed."""
    assert part.speeds is not None
    if len(bad := np.flatnonzero(~(part.speeds > 0) & (lengths > 0))):
        speed = part.speeds[bad[0]]
        raise InputError(
            f"{part.table.place(int(bad[0]))}: the speed is "
            f"{'missing' if np.isnan(speed) else format(speed, 'g')} ({counted(len(bad), 'edge')} "
            "in all). Give one above 0, or leave such edges out with --where or --mode."
        )
    with np.errstate(over="ignore"):
        return np.divide(lengths, part.speeds, out=lengths, where=lengths > 0)
