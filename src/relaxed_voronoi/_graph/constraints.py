"""What clusters must respect: regions that none crosses, and groups that none splits."""

from typing import NamedTuple

from .._runtime.arrays import Ints


class Constraints(NamedTuple):
    """By vertex position."""

    #: No cluster holds two values. Each value is one connected piece of a region.
    region: Ints
    #: Vertices with one value share a cluster. A group is connected, lies in one region and holds
    #: at most one terminal. Values run from 0, without gaps.
    group: Ints
    #: A vertex in each piece that has no terminal but is joined to one: it keeps a junction.
    anchors: Ints
