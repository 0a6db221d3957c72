"""Formats that are not read, so that an intact file of one is called by its name."""

import re
from collections.abc import Sequence
from typing import NoReturn

from .._errors import InputError
from .formats import XML
from .source import Source

_TABLE = "Save its table as CSV, xlsx or Parquet."
_GRAPH = "Save the network as GraphML or CSV."
_MAP = "Save its layer as GeoPackage or GeoJSON."
_UNPACK = "Unpack it and name the files."
_WRONG = "Is it the right file?"
#: What it is, its first bytes, and the remedy.
_BINARY = (
    ("an Excel 97 workbook (.xls), or a locked one", rb"\xd0\xcf\x11\xe0", _TABLE),
    ("a tar archive", rb".{257}ustar", _UNPACK),
    ("a 7-Zip archive", rb"7z\xbc\xaf", _UNPACK),
    ("a RAR archive", rb"Rar!\x1a", _UNPACK),
    ("an LZ4 archive", rb"\x04\x22\x4d\x18", _UNPACK),
    ("a Feather (Arrow IPC) file", rb"ARROW1\0|FEA1|\xff\xff\xff\xff..\0\0", _TABLE),
    ("an ORC file", rb"ORC[\0-\x1f]", _TABLE),
    ("an Avro file", rb"Obj\x01", _TABLE),
    ("an HDF5 or NetCDF file", rb"\x89HDF|CDF[\x01\x02\x05]", "Open it in Python, for as_graph."),
    ("a Python pickle", rb"\x80[\x02-\x05]", "It could run code: load it yourself, for as_graph."),
    ("a NumPy array (.npy)", rb"\x93NUMPY", "Save a matrix with scipy.sparse.save_npz."),
    ("a MATLAB file (.mat)", rb"MATLAB \d\.\d MAT", "Save it as Matrix Market, CSV or a .m case."),
    ("R data (.rds or .RData)", rb"(RD[XA][23]\n)?X\n\0\0", _TABLE),
    ("a Stata file", rb"<stata_dta>", _TABLE),
    ("an SPSS file", rb"\$FL[23]@", _TABLE),
    ("a DuckDB database", rb".{8}DUCK.\0", _TABLE),
    ("an Access database", rb"\0\x01\0\0Standard (Jet|ACE)", _TABLE),
    ("a dBASE table (.dbf)", rb"\x03.[\x01-\x0c][\x01-\x1f]...\0", "Name the .shp beside it."),
    ("a graph-tool file (.gt)", rb"\xe2\x9b\xbe gt", _GRAPH),
    ("OpenStreetMap's o5m", rb"\xff\xe0\x04o5", "Convert it to PBF."),
    ("a DWG drawing", rb"AC10\d\d\0", _MAP),
    ("a PDF document", rb"%PDF-\d", _WRONG),
    ("a PNG image, not text", rb"\x89PNG", _WRONG),
    ("a JPEG image, not text", rb"\xff\xd8\xff", _WRONG),
    ("a GIF image, not text", rb"GIF8[79]a", _WRONG),
    ("a TIFF image, not text", rb"II[*+]\0|MM\0[*+]", _WRONG),
)
#: Text that would otherwise pass for a table, or fail as one for a puzzling reason.
_TEXT = (
    ("DOT (Graphviz)", rb"\A(\s*+(//|/\*).*+)*+\s*(strict\s+)?(di)?graph\b[^\n,;]*\s?\{", _GRAPH),
    ("a Git LFS pointer, not the data", rb"\Aversion https://git-lfs", "Run git lfs pull."),
    ("TopoJSON", rb'\A\s*\{\s*"type"\s*:\s*"Topology"', _MAP),
    ("Overpass JSON", rb'\A\s*\{(?s:.*?)"osm3s"\s*:', "Ask for XML, with [out:xml]."),
    ("Cytoscape JSON", rb'\A\s*\{(?s:.*?)"elements"\s*:\s*(\{\s*"(nodes|edges)|\[)', _GRAPH),
    ("a JSON list", rb'\A\s*\[\s*(\{\s*"|\[\s*["\d])', _TABLE),
    ("a Visum network", rb"\A\$VISION", "Export its links as CSV or a Shapefile."),
    ("a LEDA graph", rb"^LEDA\.GRAPH", _GRAPH),
    ("a LEMON graph (LGF)", rb"^@nodes\s*$", _GRAPH),
    ("a UCINET DL file", rb"\Adl[\s,]+n\s*=", _GRAPH),
    ("a Tulip graph (TLP)", rb"\A\(tlp ", _GRAPH),
    ("a GUESS graph (GDF)", rb"\Anodedef>", _GRAPH),
    ("graph6 or sparse6", rb"\A>>(di)?(graph|sparse)6<<", _GRAPH),
    ("a SWMM model", rb"^\[(CONDUITS|SUBCATCHMENTS)\]|^FLOW_ROUTING\s", _TABLE),
    ("an OpenDSS script", rb"^new\s+(object=)?(circuit|line)\.", _TABLE),
    ("a PSS/E case", rb"/\s*(PSS.{0,4}E|END OF BUS DATA)", "Save it as a MATPOWER case."),
    ("a DXF drawing", rb"\A\s*(999\s.*\s+)?0\s+SECTION\s+2\s", _MAP),
    ("a MapInfo layer", rb"\A(!table|version \d+\s+charset)", _MAP),
    ("FASTA, which holds sequences", rb"\A>.*\n[A-Z*-]{10,}\s*$", "Give a tree, as Newick."),
    ("an SQL script", rb"^(CREATE TABLE|INSERT INTO) ", _TABLE),
    ("RDF Turtle", rb"^@prefix \w*: <", _GRAPH),
    ("YAML", rb"\A(%YAML|(---\s+)?(\w+:( .*)?\n)*(nodes|edges|links):\s+- )", _GRAPH),
)
_ROOTS = {
    "kml": ("KML", _MAP),
    "gpx": ("GPX", _MAP),
    "featurecollection": ("Geography Markup Language", _MAP),
    "net": ("a SUMO network", "Export its edges as CSV or GeoJSON."),
    "opendrive": ("OpenDRIVE", _MAP),
    "phyloxml": ("phyloXML", "Save the tree as Newick."),
    "nexml": ("NeXML", "Save the tree as Newick."),
    "rdf": ("RDF, such as a CIM model", _GRAPH),
    "workbook": ("an Excel 2003 XML workbook", _TABLE),
    "html": ("a web page (HTML)", "Did a download fail?"),
    "svg": ("an SVG picture", _WRONG),
}
#: By the name of a file in an archive or a folder.
_HOLDERS = {
    r"content\.xml": ("an OpenDocument file (.ods)", _TABLE),
    r"workbook\.bin": ("a binary Excel workbook (.xlsb)", _TABLE),
    r"document\.xml": ("a Word document", _TABLE),
    r".*\.iwa": ("a Numbers document", _TABLE),
    r".*\.kml": ("KMZ", _MAP),
    r".*\.gdbtable": ("an Esri file geodatabase", _MAP),
    r"stop_times\.txt": ("a GTFS timetable", "Give a table of the links between its stops."),
}


def refuse_binary(source: Source) -> None:
    for kind, magic, remedy in _BINARY:
        if re.match(magic, source.data[:300], re.S):
            _refuse(source.name, kind, remedy)


def refuse_text(name: str, head: bytes) -> None:
    for kind, sign, remedy in _TEXT:
        if re.search(sign, head[:4096], re.I | re.M):
            _refuse(name, kind, remedy)


def refuse_xml(name: str, head: bytes) -> None:
    root = re.match(XML + rb"(\w+)[\s>]", head, re.I)
    if root and (
        head.lstrip()[1:2] in b"?!" or b"xmlns" in head or root[1].decode().lower() in _ROOTS
    ):
        tag = root[1].decode()
        kind, remedy = _ROOTS.get(tag.lower(), ("XML", _GRAPH))
        _refuse(name, f"{kind} with the root <{tag}>", remedy)


def refuse_holder(name: str, members: Sequence[str]) -> None:
    for pattern, (kind, remedy) in _HOLDERS.items():
        if any(re.fullmatch(pattern, member.rpartition("/")[2], re.I) for member in members):
            _refuse(name, kind, remedy)


def _refuse(name: str, kind: str, remedy: str) -> NoReturn:
    raise InputError(f"{name} is {kind}, which relaxed-voronoi does not read. {remedy}")
