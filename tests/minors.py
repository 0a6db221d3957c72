"""What a reduction claims, checked from the definitions. Nothing here imports the package."""

import itertools

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra


def stretches(reduced, true):
    """Each connected pair's stretch, once. 0/0 is 1."""
    pairs = np.triu(np.isfinite(true), 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(reduced[pairs] <= true[pairs], 1, reduced[pairs] / true[pairs])


def touching(graph, labels):
    edges = graph.tocoo()
    pairs = zip(labels[edges.row].tolist(), labels[edges.col].tolist(), strict=True)
    return {(a, b) for a, b in pairs if a != b}


def verified_stretches(graph, terminals, result, thinned=False):
    """Assert that `result` is a true minor with exact figures, and return its stretches."""
    kept, labels, count = result.kept, result.labels, len(terminals)
    assert kept[:count].tolist() == list(terminals)
    assert labels[kept].tolist() == list(range(len(kept)))
    true = dijkstra(graph, indices=kept)
    assert np.array_equal(labels >= 0, np.isfinite(true[:count]).any(axis=0))

    edges = graph.tocoo()
    inside = labels[edges.row] == labels[edges.col]
    cells = csr_array((np.ones(inside.sum()), (edges.row[inside], edges.col[inside])), graph.shape)
    assert len(set(connected_components(cells)[1][labels >= 0])) == len(kept)

    minor = result.minor.to_scipy().tocoo()
    joined = set(zip(minor.row.tolist(), minor.col.tolist(), strict=True))
    assert joined <= touching(graph, labels)
    assert len(touching(graph, labels) - joined) == 2 * result.dropped_edges
    assert thinned or len(kept) > count or joined == touching(graph, labels)
    true = true[:, kept]
    np.testing.assert_allclose(minor.data, true[minor.row, minor.col], rtol=1e-12)

    reduced = dijkstra(result.minor.to_scipy(), indices=range(count))[:, :count]
    assert (reduced >= true[:count, :count] * (1 - 1e-12)).all()
    values = stretches(reduced, true[:count, :count])
    np.testing.assert_allclose(result.distortion, values.max(initial=1), rtol=1e-12)
    np.testing.assert_allclose(result.mean_stretch, values.mean() if len(values) else 1, rtol=1e-9)
    return values


def least_distortion(graph, terminals):
    """The optimum over all partitions into connected clusters, by enumeration."""
    size, count = graph.shape[0], len(terminals)
    free = [v for v in range(size) if v not in terminals]
    labels = np.empty((count ** len(free), size), np.int8)
    labels[:, terminals] = range(count)
    labels[:, free] = list(itertools.product(range(count), repeat=len(free)))
    arcs = list(zip(*graph.tocoo().coords, strict=True))
    attached = np.zeros(labels.shape, bool)
    attached[:, terminals] = True
    for _, (u, v) in itertools.product(free, arcs):
        attached[:, v] |= attached[:, u] & (labels[:, u] == labels[:, v])
    labels = labels[attached.all(axis=1)]

    true = dijkstra(graph, indices=terminals)[:, terminals]
    reduced = np.full((len(labels), count, count), np.inf)
    for u, v in arcs:
        reduced[range(len(labels)), labels[:, u], labels[:, v]] = true[labels[:, u], labels[:, v]]
    for via in range(count):
        reduced = np.minimum(reduced, reduced[:, :, [via]] + reduced[:, [via], :])
    a, b = np.triu_indices(count, 1)
    return (reduced[:, a, b] / true[a, b]).max(axis=1).min()


def trip_figures(true, reduced, demand=None, fitted=False):
    """A result's figures by their names, over the ordered pairs that have a true route."""
    pairs = np.isfinite(true) & ~np.eye(len(true), dtype=bool)
    trips = np.ones(pairs.sum()) if demand is None else demand[pairs]
    true, reduced, made = true[pairs], reduced[pairs], trips > 0
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = np.where(reduced == true, 1, reduced / true)
        worst = np.maximum(ratios, 1 / ratios) if fitted else ratios
    return {
        "distortion": worst.max(),
        "least_stretch": ratios.min(),
        "greatest_stretch": ratios.max(),
        "mean_stretch": ratios.mean(),
        "mean_error": np.average(np.abs(ratios[made] - 1), weights=trips[made]),
        "total_stretch": (trips[made] @ reduced[made]) / (trips[made] @ true[made]),
    }
