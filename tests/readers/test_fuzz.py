"""Any bytes give a result or an `InputError`. FUZZ_ROUNDS makes the run longer."""

import contextlib
import io
import os
import pickle
import random
import re

import numpy as np
import pandas as pd
import pytest
import samples
import scipy.sparse as sp

import relaxed_voronoi as rv
from relaxed_voronoi._graph.graph import listing
from relaxed_voronoi._input.formats import FORMATS
from relaxed_voronoi._input.side.clusters import read_clusters
from relaxed_voronoi._input.side.matrix import read_matrix

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "80"))
WORDS = [
    *(bytes([byte]) for byte in b"\0\t\n\r \"#%&'(),-.:;<=>[]{|}~\xff"),
    *b"0 1 -1 7 1e999 1e308 nan inf 1,5 1.234 99999999999999999999 null true [] {} x y id".split(),
    "\u00a0".encode(),
    "\u00b2".encode(),
]
FRAME = pd.DataFrame({"u": ["a", "b"], "v": ["b", "c"], "length": [1.5, 2]})


def written(write):
    write(file := io.BytesIO())
    return file.getvalue()


GRAPHS = {name: text for name, text in vars(samples).items() if name.isupper()} | {
    "konect": "% sym posweighted\n% 2 3 3\n1 2 5 9\n2 3 7 9\n",
    "networkx": "a b {'weight': 1.5}\nb c {'weight': 2, 'name': 'x'}\n",
    "wkt": 'wkt,cost\n"LINESTRING (0 0,3 4)",1\n"MULTILINESTRING ((3 4,3 5),(1 1,0 0))",2\n',
    "lines": samples.GEOJSON.replace('"u"', '"p"').replace('"length"', '"lanes"'),
    "dense": "%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0\n",
    "parquet": written(FRAME.to_parquet),
    "xlsx": written(FRAME.to_excel),
    "npz": written(lambda file: sp.save_npz(file, sp.csr_array(np.eye(3)[::-1]), compressed=False)),
}
SIDE_FILES = [
    "1\n4\n",
    "name;node\nMill;1\nInn;4\n",
    "id,name,lon,lat\n1,Mill,0.5,0.5\n2,Inn,3,4\n",
    "Mill 0.5 0\nInn 3 4.5\n",
    "vertex,cluster\n1,1\n2,4\n3,\n",
    ",1,4\n1,0,2\n4,2,0\n",
    "source,target,distance\n1,4,2\n",
    "p aux sp co 5\n" + "".join(f"v {v} -7353076{v} 4108539{v}\n" for v in range(1, 6)),
    samples.GEOJSON,
    samples.TSPLIB,
    samples.TSPLIB_MATRIX,
]


def mutants(sample):
    rng = random.Random(len(sample))
    data = sample.encode() if isinstance(sample, str) else sample
    for _ in range(ROUNDS):
        pieces = re.findall(rb"[\w.]+|.", data, re.S)
        if rng.random() < 0.2:
            pieces = data.splitlines(keepends=True)
        for _ in range(rng.choice([1, 1, 2, 4])):
            at = rng.randint(0, len(pieces))
            end = at + rng.choice([0, 1, 1, 1, 2, 8, len(pieces)])
            pieces[at:end] = rng.choice([[], [rng.choice(WORDS)], [rng.choice(pieces or WORDS)]])
        yield rng, b"".join(pieces)


@contextlib.contextmanager
def only_input_errors(data):
    try:
        yield
    except rv.InputError:
        pass
    except Exception as error:
        error.add_note(f"the file held {data[:2000]!r}")
        raise


@pytest.mark.parametrize("kind", GRAPHS)
def test_graphs(read, kind):
    for rng, data in mutants(GRAPHS[kind]):
        with only_input_errors(data):
            graph = read(data, format=rng.choice(list(FORMATS)) if rng.random() < 0.1 else None)
            matrix = graph.to_scipy()
            assert graph.directed or (matrix != matrix.T).nnz == 0
            assert ((matrix.data >= 0) & (matrix.data < np.inf)).all()
            assert len(set(graph.names)) == graph.vertex_count
            assert all(name in graph.names for name in graph.terminals)
            assert len(listing(graph).lines) in (0, len(listing(graph).tails))


TABLES = [
    "u,v,km,oneway,highway,active,kph\n,,km,,,,\na,b,1,yes,primary,1,30\nb,c,2,-1,path,0,5\nSum,,3\n",
    "source;target;cost;reverse_cost;modes;kph\n0;1;1,5;-1;car;3\n1;2;0:05:00;2;walk,bike;4\n",
    "a,b,dir,time_ab,time_ba,kph_ab,kph_ba,km,status\n1,2,0,3,4,5,6,7,open\n2,3,-1,,4,,6,7,closed\n",
    "bus0,bus1,bus2,km,source_no_through,x1,y1,x2,y2\na,b,c,1,true,0,0,1,1\nb,c,,2,,1,1,2,2\n",
    'oneway,active,wkt\nF,1,"LINESTRING (0 0,3 4)"\nT,1,"LINESTRING (3 4,3 5,9 9)"\n',
    ",a,b,c\na,0,1,\nb,2,0,3\nc,,3,0\n",
]
OPTIONS = {
    "directed": [True, False],
    "mode": ["drive", "walk"],
    "speed": ["kph", 2],
    "where": [{"active": [0, 1]}, {"km": 7}],
    "weight": ["time", "none", "geometry"],
    "default_weight": [0],
}


@pytest.mark.parametrize("sample", TABLES, ids=range(len(TABLES)))
def test_tables_with_options(read, sample):
    for rng, data in mutants(sample):
        options = {name: rng.choice(some) for name, some in OPTIONS.items() if rng.random() < 0.25}
        with only_input_errors(data + repr(options).encode()):
            graph = pickle.loads(pickle.dumps(read(data, **options)))
            rows = listing(graph)
            assert ((rows.weights >= 0) & (rows.weights < np.inf)).all()
            assert all(len(column) == len(rows.tails) for column in rows.columns.values())


@pytest.mark.parametrize("sample", SIDE_FILES, ids=range(len(SIDE_FILES)))
def test_the_other_inputs(save, sample):
    edges = save(samples.STP, "edges")
    graph = rv.read_graph(edges)
    for _, data in mutants(sample):
        path = save(data)
        with only_input_errors(data):
            assert all(name in graph.names for name in rv.read_terminals(path, graph))
        with only_input_errors(data):
            points = rv.read_points(path)
            assert len(points.values) == len(points.names)
        with only_input_errors(data):
            assert rv.read_graph(edges, vertices=path).edge_count == 3
        with only_input_errors(data):
            assert list(read_clusters(path, graph)) == graph.names
        with only_input_errors(data):
            assert read_matrix(path, [1, 4], [1, 4]).shape == (2, 2)
