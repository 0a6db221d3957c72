"""Every kind of file, folder and object that is read, and how it is told."""

from importlib import import_module
from typing import Any, NamedTuple


class Format(NamedTuple):
    #: Under `readers`. It has `read`, and also `table` if the format can hold a lone table.
    module: str
    #: A pattern that the start of its text has, in any case.
    sign: bytes = b""
    #: The extensions that tell it where its content does not.
    suffixes: str = ""
    #: A pattern for the first bytes of a binary file.
    magic: bytes = b""
    #: How the name of a file in its zip archive ends.
    member: str = ""
    #: Patterns for the names of the files that its folder has.
    folder: tuple[str, ...] = ()
    #: How its file's name ends, and that of the coordinates which may lie beside it.
    companion: tuple[str, str] | None = None


#: What stands before the name of an XML file's root.
XML = rb"\A(?:\s++|<\?[^>]*+>|<!--(?s:.*?)-->|<!DOCTYPE(?:[^>\[]|\[[^\]]*+\])*+>)*+<(?:\w+:)?"
_JSON = rb"\A[\s\x1e]*\{(?s:.*?)"
_GEOJSON = rb'"features"\s*:\s*\[|"type"\s*:\s*"Feature'

#: By the name that `format=` takes. The first that fits a file is taken.
FORMATS = {
    "parquet": Format("parquet", magic=b"PAR1"),
    "xlsx": Format("xlsx", member="xl/workbook.xml"),
    "npz": Format("npz", member=".npy"),
    "shapefile": Format("gis", magic=rb"\0\0\x27\x0a\0", member=".shp"),
    "geopackage": Format("gis", magic=rb"SQLite format 3\0.{52}GP", member=".gpkg"),
    "spatialite": Format("gis", magic=rb"SQLite format 3\0"),
    "flatgeobuf": Format("gis", magic=rb"fgb\x03"),
    "osm": Format("osm", XML + rb"osm\b", magic=rb"\0...\x0a\x09OSMHeader"),
    "gmns": Format("gmns", folder=(r"links?\.csv", r"nodes?\.csv")),
    "pypsa": Format(
        "models.pypsa", folder=(r"buses\.csv", r"(lines|links|transformers|processes)\.csv")
    ),
    "nexus": Format("nexus", rb"\A\s*#NEXUS"),
    "matrix-market": Format("matrix_market", rb"\A\s*%+MatrixMarket", ".mtx"),
    "tntp": Format(
        "tntp",
        rb"^\s?<(NUMBER OF (NODES|LINKS|ZONES)|END OF METADATA)>",
        ".tntp",
        companion=("_net.tntp", "_node.tntp"),
    ),
    "graphml": Format("graphml", XML + rb"graph(ml)?\b", ".graphml"),
    "gexf": Format("gexf", XML + rb"gexf\b", ".gexf"),
    "matsim": Format("matsim", XML + rb"network\b"),
    "pandapower": Format("models.pandapower", _JSON + rb'"_class"\s*:\s*"pandapowerNet"'),
    "node-link": Format(
        "node_link", rb"\A(?!(?s:.*?)(%b))\s*\{(?s:.*?)\"(nodes|links|edges)\"\s*:\s*\[" % _GEOJSON
    ),
    "geojson": Format("geojson", rb'\A[\s\x1e]*\{\s*"', ".geojson .json"),
    "stp": Format("stp", rb"\A\s*33D32945|^[ \t]*SECTION[ \t]+(Graph|Comments?)\s*$", ".stp"),
    "dimacs": Format(
        "dimacs",
        rb"^[ \t]*p[ \t]+([a-z]+[ \t]+\d+[ \t]+\d+|aux[ \t]+sp[ \t]+co[ \t]+\d+)\s*$",
        ".co",
        companion=(".gr", ".co"),
    ),
    "gml": Format("gml", rb"^[ \t]*graph\s*\[", ".gml"),
    "pajek": Format("pajek", rb"^[ \t]*\*vertices\s+\d"),
    "matpower": Format(
        "models.matpower", rb"^[ \t]*(function\s+(mpc\b|\[\s*baseMVA)|mpc\.\w+\s*=)", ".m"
    ),
    "epanet": Format("models.epanet", rb"^[ \t]*\[(JUNCTIONS|PIPES)\]|\A\s*\[TITLE\]"),
    "newick": Format("newick", suffixes=".newick .nwk .nw .nhx .tre .tree .treefile"),
    "metis": Format("metis", suffixes=".graph .metis .chaco"),
    "csv": Format("delimited"),
    "tsv": Format("delimited"),
    "adjacency": Format("adjacency"),
}
#: By library and class: the module under `readers` that has `convert`.
OBJECTS = {
    ("scipy.sparse", "sparray"): "from_scipy",
    ("scipy.sparse", "spmatrix"): "from_scipy",
    ("networkx", "Graph"): "from_networkx",
    ("igraph", "Graph"): "from_igraph",
    ("rustworkx", "PyGraph"): "from_rustworkx",
    ("rustworkx", "PyDiGraph"): "from_rustworkx",
    ("pypsa", "Network"): "models.pypsa",
    ("pandapower", "pandapowerNet"): "models.pandapower",
    ("wntr.network", "WaterNetworkModel"): "models.wntr",
    ("dendropy", "Tree"): "newick",
}


def reader(module: str) -> Any:
    """A module under `readers`. It is imported only now, with the libraries that it needs."""
    return import_module(f".readers.{module}", __package__)
