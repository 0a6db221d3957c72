"""What public calls take, for a type checker. Import these only under `TYPE_CHECKING`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

import networkx as nx
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import sparray, spmatrix

from .graph import Graph, Name
from .points import Points
from .terminals import Sites


class IGraph(Protocol):
    def get_edgelist(self) -> Any: ...


class RustworkxGraph(Protocol):
    def edge_index_map(self) -> Any: ...


class Model(Protocol):
    """A PyPSA network, a pandapower net or a WNTR model."""

    @property
    def name(self) -> Any: ...


GraphLike: TypeAlias = (
    Graph
    | sparray
    | spmatrix
    | nx.Graph
    | pd.DataFrame
    | tuple[pd.DataFrame, pd.DataFrame]
    | tuple[ArrayLike, ArrayLike]
    | tuple[ArrayLike, ArrayLike, ArrayLike]
    | IGraph
    | RustworkxGraph
    | Model
)
TerminalsLike: TypeAlias = Sites | Iterable[Name] | Mapping[Any, Name] | pd.DataFrame | pd.Series
#: The name of a vertex attribute, or each vertex's region by name or by position.
Regions: TypeAlias = str | Mapping[Any, Any] | pd.Series | Sequence[Any] | NDArray[Any]
#: What has a row for each point.
PointsLike: TypeAlias = Points | pd.DataFrame | ArrayLike
#: Edges chosen by their columns: each must have this value, or one of these.
Where: TypeAlias = Mapping[str, object]
