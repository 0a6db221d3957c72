"""Time and memory of `read_graph`, beside pandas' `read_csv` on the same edges.

    python benchmarks/readers.py [EDGES [KIND]]

The graph is a grid, numbered row by row or shuffled. Times are the best of five, in CPU seconds.
`read_graph` also numbers the names, merges parallel edges and builds the adjacency.
"""

import sys
import tempfile
import time
import tracemalloc
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import relaxed_voronoi as rv


def grid(edges, shuffled):
    rng, side = np.random.default_rng(0), round((edges / 2) ** 0.5) + 1
    ids = (rng.permutation if shuffled else np.arange)(side * side).reshape(side, side) + 1
    tails = np.column_stack([ids[:, :-1].ravel(), ids[:-1].ravel()]).ravel()[:edges]
    heads = np.column_stack([ids[:, 1:].ravel(), ids[1:].ravel()]).ravel()[:edges]
    weights = rng.integers(1, 100_000, len(tails))
    return side * side, pd.DataFrame({"source": tails, "target": heads, "weight": weights})


def files(edges):
    """For each kind of file: its content, and the table that pandas reads in its place."""
    size, frame = grid(edges, shuffled=False)
    table = frame.to_csv(index=False)
    yield "CSV, whole numbers", table, table
    text = frame.assign(weight=frame.weight / 7).to_csv(index=False)
    yield "CSV, 17 digits", text, text
    named = frame.assign(**{end: "Bus " + frame[end].astype(str) for end in ("source", "target")})
    text = named.assign(weight=frame.weight / 100).to_csv(index=False)
    yield "CSV, text names", text, text
    rows = frame.to_csv(index=False, header=False, sep=" ")
    yield "whitespace", "# a grid\n" + rows, table
    yield "Parquet", frame.to_parquet(), table
    yield "Parquet, text names", named.to_parquet(), text
    arcs = "".join("a " + row for row in rows.splitlines(keepends=True))
    yield "DIMACS", f"p sp {size} {len(frame)}\n{arcs}", table
    graph = f"SECTION Graph\nNodes {size}\nEdges {len(frame)}\n{arcs.replace('a', 'E')}END\n"
    yield "STP", graph + "SECTION Terminals\nTerminals 1\nT 1\nEND\nEOF\n", table
    banner = "%%MatrixMarket matrix coordinate integer general"
    yield "Matrix Market", f"{banner}\n{size} {size} {len(frame)}\n{rows}", table
    frame = grid(edges, shuffled=True)[1]
    table = frame.to_csv(index=False)
    yield "CSV, shuffled numbers", table, table
    text = frame.assign(source=frame.source - 1, target=frame.target - 1, weight=frame.weight / 8)
    text = text.assign(oneway=np.where(frame.weight % 3, "no", "yes")).to_csv(index=False)
    yield "CSV, from 0, with oneway", text, text
    arcs = frame.set_axis(["a"] * len(frame)).to_csv(header=False, sep=" ")
    yield "DIMACS, shuffled numbers", f"p sp {size} {len(frame)}\n{arcs}", table


def seconds(*calls):
    """The calls take turns, so that a busy spell on the machine slows them alike."""
    best = [np.inf] * len(calls)
    for turn, call in list(enumerate(calls)) * 5:
        start = time.process_time()
        call()
        best[turn] = min(best[turn], time.process_time() - start)
    return best


def peak_megabytes(call):
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure(edges, folder, only):
    ours, theirs = Path(folder, "graph"), Path(folder, "table.csv")
    for kind, content, table in files(edges):
        if not kind.startswith(only):
            continue
        ours.write_bytes(content.encode() if isinstance(content, str) else content)
        theirs.write_text(table)
        read = partial(rv.read_graph, ours)
        yield kind, (*seconds(read, partial(pd.read_csv, theirs)), peak_megabytes(read))


def main(edges=1_000_000, only=""):
    warnings.simplefilter("ignore", rv.InputWarning)
    print(f"{edges:,} edges; growth is from a quarter of that, so 4 is linear\n")
    print("| file | read_graph | read_csv | ratio | peak MB | time growth | memory growth |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        small = dict(measure(edges // 4, folder, only))
        for kind, (ours, theirs, peak) in measure(edges, folder, only):
            print(
                f"| {kind} | {ours:.2f} s | {theirs:.2f} s | {ours / theirs:.1f} | {peak:.0f} | "
                f"{ours / small[kind][0]:.1f} | {peak / small[kind][2]:.1f} |"
            )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]), *sys.argv[2:])
