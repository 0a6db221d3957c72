"""A walk's compiled state, as Python drives it."""

from typing import NamedTuple

import numpy as np

from ..._graph.network import Network, arcs_between, network_of
from ..._runtime.arrays import Floats, Ints
from ..._runtime.progress import Deadline
from ..._runtime.workers import blocks
from .cells import new_cells
from .landmarks import Landmarks
from .links import lay_links, new_links, new_memory, pair_keys
from .scout import new_scout
from .skeleton import Skeleton
from .state import TUNED, Orders, Walk
from .tally import Records, new_tally
from .total import plant, run_with_total
from .trees import Trees, new_trees
from .tuning import Tuning
from .walk import run
from .watch import new_pairs, new_watch

#: The most work in one call of the kernel: about a twentieth of a second.
_STRIDE = 5_000_000
#: Any route is shorter than this, and a lost one is not.
_ANY_LENGTH = 1e300


class Terrain(NamedTuple):
    """What all walks share."""

    skeleton: Skeleton
    landmarks: Landmarks
    terminal_count: int
    tuning: Tuning


class Editor:
    """After `load`, call `set_limit` before anything else."""

    def __init__(self, terrain: Terrain, pairs: Records, seed: int) -> None:
        self._terrain, network = terrain, terrain.skeleton.network
        self._scout = new_scout(network, terrain.landmarks)
        self._tally = new_tally(seed, terrain.terminal_count)
        self._tally["price"] = terrain.tuning.price
        self._tuning = np.array([tuple(terrain.tuning)], TUNED)
        self._known = new_memory(network.two_way)
        self._watch = new_watch(pairs.copy(), 1 << 16, terrain.tuning.base_penalty)
        self.pairs["path_end"] = 0
        self._paths = np.empty(4 * network.size + (1 << 20), np.int32)
        self._scratch = np.empty(network.size, np.int32)

    @property
    def pairs(self) -> Records:
        return self._watch.pairs

    @property
    def work(self) -> int:
        return int(self._tally["work"][0])

    @property
    def price(self) -> float:
        return float(self._tally["price"][0])

    @property
    def total(self) -> float:
        """The total stretch, as far as the walk can tell."""
        return float(self._tally["total"][0])

    @property
    def cramped(self) -> bool:
        """Whether the trees have no room for another junction."""
        room = int(self._tally["room"][0])
        return bool(self._tally["clusters"][0] == room < len(self._scratch))

    def charge(self, work: int) -> None:
        self._tally["work"] += work

    def load(self, kept: Ints, labels: Ints, minor: Network) -> None:
        """Go on from this partition and its whole minor."""
        skeleton, tally = self._terrain.skeleton, self._tally
        self._cells = new_cells(skeleton, labels, kept)
        self._minor = new_links(skeleton.network, self._known)
        self._trees: Trees | None = None
        tally["clusters"], tally["junctions"] = len(kept), len(kept) - tally["terminals"]
        tally["room"], tally["stuck"] = len(labels), 1
        graph = skeleton.network.two_way
        x, y = labels[graph.tails()], labels[graph.heads]
        x, y = x[x < y], y[x < y]
        _, first, contacts = np.unique(pair_keys(x, y), return_index=True, return_counts=True)
        ends = np.column_stack([x[first], y[first]])
        arcs = arcs_between(minor.forward, ends[:, ::-1].ravel(), ends.ravel())
        lay_links(
            self._minor, tally, contacts, ends, np.append(minor.forward.weights, np.inf)[arcs]
        )

    def count_total(self, sources: Ints, true: Floats, demand: Floats, room: int) -> None:
        """Until the next `load`, let the trips from these terminals stand for the total stretch."""
        self._trees = new_trees(sources, true, demand, room)
        self._tally["room"] = room
        for rows in blocks(len(sources), 1 + _STRIDE // (8 * room)):
            state = self._scout, self._minor, self._cells.centres, self._tally
            plant(self._trees, *state, np.arange(rows.start, rows.stop, dtype=np.int32))

    def set_total(self, total: float, price: float) -> None:
        self._tally["total"], self._tally["price"] = total, price

    def watch(self, a: Ints, b: Ints, true: Floats) -> None:
        """Watch the trips from each a to its b too, from the next `set_limit` on."""
        if not self._minor.directed:
            a, b = np.minimum(a, b), np.maximum(a, b)
        old = self.pairs
        keys, first = np.unique(pair_keys(a, b), return_index=True)
        _, known, again = np.intersect1d(pair_keys(old["a"], old["b"]), keys, True, True)
        # Where the audit objects to a pair that the walk took for mended, they round differently.
        old["true"][known[old["length"][known] <= old["allowed"][known]]] *= 1 - 1e-13
        fresh = np.sort(np.delete(first, again))
        pairs = new_pairs(len(old) + len(fresh))
        pairs[: len(old)], new = old, pairs[len(old) :]
        new["a"], new["b"], new["true"] = a[fresh], b[fresh], true[fresh]
        new["length"], new["weight"] = np.inf, 1
        self._watch = new_watch(pairs, 0, self._watch.base_penalty)._replace(hops=self._watch.hops)

    def set_limit(self, limit: float) -> None:
        """The stretch that watched pairs may have. If it is infinite, they must keep a route."""
        pairs = self.pairs
        pairs["allowed"] = limit * pairs["true"] if limit < np.inf else _ANY_LENGTH
        pairs["place"], self._tally["violated"], self._tally["admitted"] = -1, 0, 0

    def walk(self, orders: Orders, least_work: int, most_work: int, deadline: Deadline) -> None:
        least_work, most_work = self.work + least_work, self.work + most_work
        while self.work < most_work and not deadline.passed() and not self.cramped:
            if self._tally["stuck"][0]:
                self._drop_routes()
            state = self._cells, self._minor, self._scout, self._watch, self._tally, self._tuning
            network = self._terrain.skeleton.network
            walk = Walk(network, *state, self._paths, self._scratch)
            terms = orders, least_work, min(most_work, self.work + _STRIDE)
            if run_with_total(walk, self._trees, *terms) if self._trees else run(walk, *terms):
                return

    def snapshot(self) -> tuple[Ints, Ints, Network]:
        """Kept vertices, labels and minor, with the junctions numbered in vertex order."""
        centres, count = self._cells.centres, self._terrain.terminal_count
        junctions = count + np.flatnonzero(centres[count : self._tally["clusters"][0]] >= 0)
        clusters = np.concatenate([np.arange(count), junctions[np.argsort(centres[junctions])]])
        number = np.empty(len(centres), np.int32)
        number[clusters] = np.arange(len(clusters))
        links, directed = self._minor.links[: self._tally["links"][0]], self._minor.directed
        real = np.flatnonzero(links["weight"] < np.inf)
        real = real if directed else real[real % 2 == 0]
        ends = number[links["head"][real ^ 1]], number[links["head"][real]]
        minor = network_of(len(clusters), *ends, links["weight"][real], directed)
        kept, labels = centres[clusters], number[self._cells.vertices["label"]]
        return kept, labels, minor.closing(self._terrain.skeleton.closed[kept])

    def _drop_routes(self) -> None:
        """Have all routes laid anew, with room to spare."""
        tally, pairs = self._tally, self.pairs
        used = int((pairs["end"] - pairs["start"]).sum())
        room = max(len(self._watch.hops), 8 * used + len(self._scratch))
        self._watch = new_watch(pairs, room, self._watch.base_penalty)
        pairs["length"], pairs["place"], pairs["start"], pairs["end"] = np.inf, -1, 0, 0
        self._minor.links["first_hop"][: tally["links"][0]] = -1
        tally["stuck"] = tally["hops"] = tally["violated"] = tally["admitted"] = 0
