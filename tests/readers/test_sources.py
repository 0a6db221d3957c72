import bz2
import gzip
import io
import lzma
import subprocess
import sys
import zipfile

import pyarrow as pa
import pytest
from reading import edges, edges_of, refused
from samples import CSV, DIMACS

import relaxed_voronoi as rv


def zipped(data, *others):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in ("roads", *others):
            archive.writestr(name, data)
    return file.getvalue()


PACKERS = [
    gzip.compress,
    bz2.compress,
    lzma.compress,
    zipped,
    lambda data: pa.compress(data, "zstd", asbytes=True),
]


@pytest.mark.parametrize("pack", PACKERS)
def test_compressed_whole_cut_short_and_beyond_the_limit(read, monkeypatch, pack):
    packed = pack(DIMACS.encode() + b"c padding\n" * 1000)
    assert edges_of(read(packed)) == edges("1-2 5, 2-3 0, 3-4 2")
    with refused("cut short"):
        read(packed[:-12])
    monkeypatch.setenv("RELAXED_VORONOI_MAX_GB", "0.000005")
    with refused("limit", "RELAXED_VORONOI_MAX_GB"):
        read(packed)


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(CSV.encode()))))
    assert rv.read_graph("-").names == ["Mill", "Ford", "Inn", "7"]


def test_what_is_no_graph_file(read, save, tmp_path):
    save(CSV, "roads.csv")
    with refused('Did you mean "roads.csv"'):
        rv.read_graph(tmp_path / "road.csv")
    with refused("folder"):
        rv.read_graph(tmp_path)
    with refused("empty"):
        read(" \n")
    with refused("not text"):
        read(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0")
    with refused("several files"):
        read(zipped(CSV, "more"))
    with refused('Did you mean "graphml"'):
        read(CSV, format="grafml")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("graph G {\na -- b;\nb -- c;\n}\n", "DOT"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n", "Git LFS"),
    ],
)
def test_other_formats_are_not_misread_as_tables(read, text, name):
    with refused(name):
        read(text)


def test_an_adjacency_matrix_is_not_misread_as_edges(read):
    assert edges_of(read(",a,b\na,0,3\nb,3,0\n")) == edges("a-b 3")
    with refused("matrix", "--format adjacency"):
        read("0,1,2\n1,0,4\n2,4,0\n")


def test_a_small_job_imports_no_heavy_library(save):
    script = (
        "import sys, relaxed_voronoi as rv\n"
        "rv.read_terminals(sys.argv[2], rv.read_graph(sys.argv[1]))\n"
        "print({'pandas', 'pyarrow', 'networkx', 'openpyxl'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, save(CSV), save("name,node\nHome,Inn\n", "sites")]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout == "set()\n"
