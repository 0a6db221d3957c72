"""Time four jobs beside other libraries, and check that the answers agree.

    python benchmarks/peers.py [FILE ...] [--chart PICTURE]

Each file must declare its terminals. Each library runs in a process of its own. A peer's work for
each terminal is timed on a sample of the terminals and scaled up, and the work of finding which
cells touch is not charged to it.
"""

import argparse
import importlib.util
import os
import warnings
from functools import partial
from pathlib import Path
from typing import NamedTuple

import networks
import numpy as np
from measuring import apart, fastest, header, megabytes, milliseconds, reset_peak, row
from rivals import RIVALS

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import two_way

JOBS = "cells", "reduction", "table", "audit"
OURS = "relaxed-voronoi"
GENERATED = {
    "roads": partial(networks.roads, 100_000, 1000),
    "grid": partial(networks.grid, 40_000, 10),
    "expander": partial(networks.expander, 4000, 200),
}


class Case(NamedTuple):
    """A network, with our answers for the peers to agree with."""

    matrix: object
    terminals: list
    nearest: np.ndarray
    minor: object
    table: np.ndarray
    #: The greatest stretch from each terminal.
    stretches: np.ndarray


def case_of(graph, names):
    from relaxed_voronoi._paths.nearest import nearest_terminal

    result = rv.reduce(graph, names, method="voronoi")
    nearest = nearest_terminal(two_way(graph), result.kept.copy()).distance
    table, worst = rv.terminal_distances(graph, names), np.maximum(result._stretches.worst, 1)
    minor = result.minor.to_scipy()
    return Case(graph.to_scipy(), result.kept.tolist(), nearest, minor, table, worst)


def time_ours(case, threads):
    """A graph remembers its elimination, so each table and each audit gets a new one."""

    def reduce(graph):
        return rv.reduce(graph, case.terminals, method="voronoi", threads=threads)

    graph = rv.as_graph(case.matrix)
    reduce(graph).distortion, rv.terminal_distances(graph, case.terminals)  # Loads the kernels.
    graphs = [rv.as_graph(case.matrix) for _ in range(6)]
    before, results = reset_peak(), [reduce(graphs.pop()) for _ in range(3)]
    conversion, graph = fastest(lambda: rv.as_graph(case.matrix))
    calls = (
        lambda: rv.partition(graph, case.terminals, method="voronoi"),
        lambda: reduce(graph),
        lambda: rv.terminal_distances(graphs.pop(), case.terminals, threads=threads),
        lambda: results.pop().distortion,
    )
    return [fastest(call)[0] for call in calls], conversion, megabytes() - before


def time_rival(name, case, threads):
    if name == "pandana":  # It prints its progress from C++.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    kind, count = RIVALS[name], len(case.terminals)
    on_minor = kind(case.minor, list(range(count)), threads)
    before = reset_peak()
    conversion, peer = fastest(lambda: kind(case.matrix, case.terminals, threads), runs=1)
    sample = list(range(0, count, max(1, count // (32 if kind.threaded else 8))))
    table, true = _time_rows(peer, [case.terminals[i] for i in sample], count)
    _agree(name, "table", true, case.table[sample])
    times = [None, None, table, None]
    if hasattr(peer, "nearest"):
        times[0], nearest = fastest(peer.nearest)
        if hasattr(nearest, "items"):
            found = dict(nearest.items())
            nearest = [found.get(v, np.inf) for v in range(len(case.nearest))]
        _agree(name, "cells", nearest, case.nearest)
        times[1] = times[0] + _time_weights(name, peer, case)
        rest, reduced = _time_rows(on_minor, sample, count)
        stretches = np.divide(reduced, true, np.ones_like(true), where=(true > 0) & (true < 1e300))
        _agree(name, "audit", stretches.max(axis=1), case.stretches[sample])
        times[3] = table + rest
    return times, conversion, megabytes() - before


def _time_rows(peer, sources, count):
    preparation = fastest(peer.prepare, runs=1)[0] if hasattr(peer, "prepare") else 0
    seconds, rows = fastest(lambda: peer.rows(sources), runs=2, enough=1)
    return preparation + seconds * count / len(sources), np.array(rows, float)


def _time_weights(name, peer, case):
    """Each edge of the minor is searched from its lower end, with its true length as the bound."""
    count, terminals = len(case.terminals), np.array(case.terminals)
    sample, tasks, wanted = range(0, count, max(1, count // 40)), [], []
    for i in sample:
        arcs = slice(*case.minor.indptr[i : i + 2])
        later = case.minor.indices[arcs] > i
        if later.any():
            wanted.append(case.minor.data[arcs][later])
            targets = terminals[case.minor.indices[arcs][later]].tolist()
            tasks.append((case.terminals[i], targets, wanted[-1].max() * (1 + 1e-9)))
    seconds, found = fastest(lambda: [peer.near(*task) for task in tasks], runs=2, enough=1)
    _agree(name, "reduction", np.concatenate([[], *found]), np.concatenate([[], *wanted]))
    return seconds * count / len(sample)


def _agree(name, job, theirs, ours):
    theirs = np.where(np.asarray(theirs, float) > 1e300, np.inf, theirs)
    np.testing.assert_allclose(theirs, ours, rtol=1e-9, err_msg=f"{name} disagrees on the {job}")


def compare(title, case):
    """Print a network's rows. Returns each library's times on all threads."""
    cores, results = len(os.sched_getaffinity(0)), {}
    whole = (case.matrix.data % 1 == 0).all() and case.matrix.data.min() > 0
    sparse = case.matrix.nnz < 3.5 * case.matrix.shape[0]  # It takes many minutes on a full grid.
    for name in OURS, *RIVALS:
        if name != OURS and not importlib.util.find_spec(RIVALS[name].module):
            continue
        if name == "pandana" and not (whole and sparse):
            continue
        for threads in sorted({1, cores if name == OURS or RIVALS[name].threaded else 1}):
            timer = time_ours if name == OURS else partial(time_rival, name)
            results[name], conversion, memory = apart(timer, case, threads)
            cells = (milliseconds(t) for t in [*results[name], conversion])
            row(title, name, threads, *cells, f"{memory:,.0f}")
            title = ""
    return results


def summarise(results):
    """Our time for each job on all threads, and the quickest peer's over that."""
    header("network", *JOBS)
    for title, times in results.items():
        cells = []
        for job, ours in enumerate(times[OURS]):
            peers = [(own[job], name) for name, own in times.items() if name != OURS and own[job]]
            seconds, name = min(peers)
            ratio = float(f"{seconds / ours:.2g}")
            cells.append(f"{milliseconds(ours)} ms; {name} {ratio:,g}x")
        row(title, *cells)


def draw(results, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(2.6 * len(results) + 1.5, 3), layout="constrained")
    axes = figure.subplots(1, len(results), sharex=True, sharey=True, squeeze=False)[0]
    for ax, (title, times) in zip(axes, results.items(), strict=True):
        for i, name in enumerate(RIVALS):
            pairs = zip(times.get(name, []), times[OURS], strict=False)
            ratios = [np.nan if theirs is None else theirs / ours for theirs, ours in pairs]
            heights = np.arange(len(ratios)) + (i - 2.5) / 10
            ax.plot(ratios, heights, "os^DvP"[i], color=f"C{i}", label=name, markersize=5)
        ax.axvline(1, color="black", linewidth=1)
        ax.set(
            title=title.partition(":")[0], xscale="log", yticks=range(len(JOBS)), yticklabels=JOBS
        )
        ax.grid(axis="x", alpha=0.3)
    axes[0].invert_yaxis()
    figure.supxlabel("the peer's time over ours, on all threads", fontsize="medium")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside right center", frameon=False)
    figure.savefig(path, dpi=110)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--chart", type=Path)
    options, results = parser.parse_args(), {}
    warnings.simplefilter("ignore", rv.InputWarning)
    makers = GENERATED | {
        path.name.partition(".")[0]: lambda path=path: (rv.read_graph(path), None)
        for path in options.files
    }
    header("network", "library", "threads", *(f"{j}, ms" for j in (*JOBS, "conversion")), "peak MB")
    for name, make in makers.items():
        case = case_of(*make())
        title = f"{name}: {case.matrix.shape[0]:,} vertices, {len(case.terminals):,} terminals"
        results[title] = compare(title, case)
    print()
    summarise(results)
    if options.chart:
        draw(results, options.chart)


if __name__ == "__main__":
    main()
