"""Newick, with a line for each tree."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from ..._clustering.on_graphs.tree import Forest, rooted_forest
from ..._errors import InputError, notice
from ..._graph.adjacency import Adjacency
from ..._graph.annotations import annotated_graph
from ..._graph.descent import descent, phylogeny
from ..._graph.graph import Graph, two_way
from ..._graph.phylogeny import Node, Top, quoted
from ..._reduction.result import Reduction
from .spelling import spelled

_WELL_SPELLED = re.compile(r"""[^][(){},:;='"\\\s]*|'(?:[^']|'')*'""")


def check_newick(graph: Graph) -> None:
    """Only a file with hybrids says which way a cycle's branches lead, as extended Newick needs."""
    tree = phylogeny(graph)
    if not (tree and tree.has_hybrids) and _has_cycle(two_way(graph)):
        raise InputError("Newick holds trees only, and the graph has a cycle. Write GraphML.")


def _has_cycle(graph: Adjacency) -> bool:
    return graph.size > 0 and not isinstance(rooted_forest(graph), Forest)


def newick(result: Any) -> Iterator[str]:
    """`result` may be a list of results."""
    for forest in forests(result):
        for root, top in forest.tops.items():
            yield f"{forest.rooting(root)}{top.comments}{forest.text(root, {})}\n"


def forests(result: Any) -> Iterator["Trees"]:
    return map(Trees, result if isinstance(result, Sequence) else [result])


class Trees:
    """A result as nodes and branches to write. Some nodes are added to the graph's vertices."""

    def __init__(self, result: Any) -> None:
        graph, columns = annotated_graph(result)
        check_newick(graph)  # An audit's disconnected clusters can close a cycle in a tree.
        if graph.directed:
            notice("a tree's branches have no direction: wrote the shorter way of each edge")
        is_minor, self._tree = isinstance(result, Reduction), phylogeny(graph)
        components, self._children = descent(graph, max(0, result.labels[0]) if is_minor else 0)
        self._has_lengths = not self._tree or graph.weight is not None
        self._nodes = _nodes(graph, columns.get("site") if is_minor else None)
        #: Each tree's root.
        self.tops: dict[int, Top] = {}
        for first, *_ in components:
            top = self._tree.tops.get(graph.names[first]) if self._tree else None
            if top and top.beside:
                first = self._add_root(first, graph.names.position(top.beside[0]), top.beside[1])
            self.tops[first] = top or Top(rooted=len(self._children[first]) <= 2)
        parents = Counter(v for branches in self._children for v, _ in branches)
        hybrids = (v for v, count in parents.items() if count > 1)
        self._tags = {v: f"#H{number}" for number, v in enumerate(hybrids, 1)}
        self._make_tips_leaves()

    def leaves(self) -> list[str]:
        """Their labels, if they have any."""
        pairs = zip(self._nodes, self._children, strict=True)
        return [node.label for node, below in pairs if node.label and not below]

    def rooting(self, root: int) -> str:
        """The mark that the file had, or that is needed since the shape now says otherwise."""
        top, looks_rooted = self.tops[root], len(self._children[root]) <= 2
        if top.marked or top.rooted != looks_rooted:
            return "[&R] " if top.rooted else "[&U] "
        return ""

    def text(self, root: int, tokens: dict[str, str]) -> str:
        """The tree below `root`, in which `tokens` stand for leaves' labels."""
        # The stack holds text to emit, and nodes with the lengths of their branches.
        stack: list[str | tuple[int, float | None]] = [";", (root, self.tops[root].stem)]
        pieces, written = [], set()
        while stack:
            if isinstance(item := stack.pop(), str):
                pieces.append(item)
                continue
            u, length = item
            node, below = self._nodes[u], self._children[u]
            if u in written:  # A hybrid's other parents only refer to it.
                node, below = Node(0, "", False), []
            written.add(u)
            label = node.label if below else tokens.get(node.label, node.label)
            stack.append(label + self._tags.get(u, "") + self._branch(length, node))
            for place, child in enumerate(reversed(below)):
                stack += ["," if place else ")", child]
            pieces.append("(" * bool(below))
        return "".join(pieces)

    def _branch(self, length: float | None, node: Node) -> str:
        before, between, after = node.comments
        if length is None or not self._has_lengths:
            return before + between + after
        digits = repr(length).removesuffix(".0") if self._tree else repr(length)
        return f"{before}:{between}{digits}{after}"

    def _add(self, node: Node, children: list[tuple[int, float]]) -> int:
        self._nodes.append(node)
        self._children.append(children)
        return len(self._nodes) - 1

    def _add_root(self, u: int, v: int, offset: float) -> int:
        length = dict(self._children[u])[v]
        self._children[u].remove((v, length))
        branches = [(u, min(offset, length)), (v, max(length - offset, 0.0))]
        return self._add(Node(0, "", False), sorted(branches, key=lambda b: self._nodes[b[0]].rank))

    def _make_tips_leaves(self) -> None:
        """A tip that stands for its ancestor, or for a hybrid, hangs from it by a length of 0."""
        for u, node in enumerate(list(self._nodes)):
            if node.is_tip and (self._children[u] or u in self._tags):
                earlier = sum(self._nodes[v].rank < node.rank for v, _ in self._children[u])
                self._children[u].insert(earlier, (self._add(node, []), 0.0))
                self._nodes[u] = Node(node.rank, "", False)


def _nodes(graph: Graph, sites: Sequence[str | None] | None) -> list[Node]:
    """With their labels ready to write. A site's own name stands for its vertex."""
    names = spelled(graph.names)
    if tree := phylogeny(graph):
        nodes = [tree.nodes[name] for name in graph.names]
    else:
        nodes = [Node(rank, quoted(name), False) for rank, name in enumerate(names)]
    sites = sites or [None] * len(names)
    uses = Counter(site or name for name, site in zip(names, sites, strict=True))
    for v, (node, name, site) in enumerate(zip(nodes, names, sites, strict=True)):
        if site and not (tree and site.replace("_", " ") == name.replace("_", " ")):
            nodes[v] = node._replace(label=quoted(site if uses[site] == 1 else f"{site} ({name})"))
        elif not _WELL_SPELLED.fullmatch(node.label):
            nodes[v] = node._replace(label=quoted(name if node.is_tip else node.label))
    return nodes
