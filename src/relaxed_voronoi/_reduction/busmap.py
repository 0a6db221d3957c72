"""A reduction as PyPSA's clustering takes it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from .._graph.graph import Name

if TYPE_CHECKING:
    import pandas as pd


def busmap(clusters: Mapping[Name, Name | None]) -> pd.Series:
    """A bus without a cluster maps to itself, since PyPSA would drop it with all that it holds."""
    import pandas as pd

    buses = pd.Index(list(clusters), name="name", tupleize_cols=False)
    kept = [bus if cluster is None else cluster for bus, cluster in clusters.items()]
    return pd.Series(kept, buses, name="busmap")
