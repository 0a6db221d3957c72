import csv
import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reading import edges, edges_of, noticed, refused

import relaxed_voronoi as rv

CLEAN = "source,target,weight\na,b,1.5\nb,c,2000.25\nc,d,3\n"
EXPECTED = edges("a-b 1.5, b-c 2000.25, c-d 3")


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.rstrip(),
        f"```csv\n{CLEAN}```\n",
        CLEAN.replace("1.5", "\uff11\uff0e\uff15"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", "\r\r\n"),
        CLEAN.replace("\n", "\n\n"),
        CLEAN.replace("\n", ",,\n") + ",,,,\n",
        "\n,,\n" + CLEAN.replace("\nb", "\n,,\n \nb"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", "|"),
        CLEAN.replace(",", "   "),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "\u00a0,"),
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace(".", ","),
        CLEAN.replace(",", " ").replace(".", ","),
        CLEAN.replace("2000.25", '"2,000.25"'),
        CLEAN.replace("2000.25", "2 000.25"),
        CLEAN.replace("2000.25", "2'000.25"),
        CLEAN.replace("2000.25", "+2.00025E3"),
        "From;To;Length (km)\na;b;1,5\nb;c;2.000,25\nc;d;3\n",
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Roads of the county\n" + CLEAN,
        "Roads, from and to,,\nsurveyed 2021,,\n,,\n" + CLEAN,
        "Roads of the county\n" + CLEAN.replace(",", " "),
        "# made by a script, twice, today\n" + CLEAN + "# the end\n",
        CLEAN.partition("\n")[2],
        CLEAN.partition("\n")[2].replace(",", " "),
        CLEAN + "source,target,weight\n",
        "# FromNodeId\tToNodeId\tLength\na\tb\t1.5\nb\tc\t2000.25\nc\td\t3\n",
        '"","u","v","COST"\n"1","a","b",1.5\n"2","b","c",2000.25\n"3","c","d",3\n',
        '"from" "to" "weight"\n"1" "a" "b" 1.5\n"2" "b" "c" 2000.25\n"3" "c" "d" 3\n',
        "id,len,bus1,bus0,tags\n1,1.5,a,b,'x, \"y\"'\n2,2000.25,b,c,\n3,3,c,d,'it''s'\n",
        'node_a,node_b,note,dist\na,b,"two\nlines",1.5\nb,c,12" pipe,2000.25\nc,d,it\'s,3\n',
        "Von;Nach;Länge\na;b;1,5\nb;c;2000,25\nc;d;3\n",
        "a b {'weight': 1.5}\nb c {'lanes': 2, 'weight': 2000.25}\nc d {'weight': 3}\n",
        "4 3\na b 1.5\nb c 2000.25\nc d 3\n",
        "a b 1.5 # a bridge\nb c 2000.25\nc d 3\n",
    ],
)
def test_a_table_as_people_save_it(read, text):
    weight = "länge" if "Länge" in text else None
    assert edges_of(read(text, weight=weight)) == EXPECTED


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read, encoding):
    graph = read("from,to,km\nZürich,Besançon,2\n".encode(encoding))
    assert graph.names == ["Zürich", "Besançon"]


def test_a_guessed_code_page_is_noticed_and_can_be_named(read):
    data = "from,to,km\nŁódź,Plzeň,2\n".encode("cp1250")
    with noticed("--encoding"):
        read(data)
    assert read(data, encoding="cp1250").names == ["Łódź", "Plzeň"]
    with refused('"klingon" is unknown'):
        read(data, encoding="klingon")


def test_names_stay_as_they_are_spelled(read):
    assert read("source,target,weight\n007,7,1\nNA,1e3,2\n").names == ["007", "7", "NA", "1e3"]


def test_names_that_are_alike(read):
    assert read("u,v\nZoe\u0301,x\nx,y\ny,Zo\u00e9\n").names == ["Zoe\u0301", "x", "y"]
    with noticed('2 names apart from a like one, such as "2" from "2.0"'):
        assert read("from,to\n1,2.0\n2,3.0\n3,4.0\n").vertex_count == 6
    with noticed('"BERN" from "Bern"'):
        read("from,to\nBern,Basel\nBasel,BERN\n")


def test_a_stray_byte_does_not_turn_utf8_into_a_code_page(read):
    with refused("line 2", "not utf-8"):
        read(b"from,to\nZo\xe9,Bern\n" + "Zürich,Genève\n".encode())


def test_parallel_edges_keep_the_lightest_and_zero_is_an_edge(read):
    with noticed("1 parallel edge", "1 loop"):
        graph = read("u,v,w\na,b,110\nb,a,100\nb,c,0\nc,c,1\n")
    assert edges_of(graph) == edges("a-b 100, b-c 0")


def test_unknown_numeric_columns_are_never_guessed(read):
    text = "from,to,capacity,voltage\na,b,10,220\n"
    with refused('"capacity", "voltage"', "--weight"):
        read(text)
    assert read(text, weight="VOLTAGE").weight == "voltage"
    assert edges_of(read(text, weight="none")) == edges("a-b 1")
    with refused('Did you mean "voltage"'):
        read(text, weight="voltge")


def test_no_weights_are_unit_weights(read):
    with noticed("no weights"):
        assert edges_of(read("from,to,road\na,b,High St\n")) == edges("a-b 1")


def test_columns_can_be_named_or_numbered(read):
    text = "road,here,there,span\nA1,a,b,4\n"
    with refused("--source and --target"):
        read(text)
    assert edges_of(read(text, source="here", target="3", weight="span")) == edges("a-b 4")


@pytest.mark.parametrize(
    ("row", "phrases"),
    [
        ("b,c,-3.5", ["-3.5", "negative"]),
        ("b,c,inf", ["infinite"]),
        ("b,c,NaN", ["missing", "--default-weight"]),
        ("b,c", ["missing", "--default-weight"]),
        ("b,c,12 km", ['"12 km"', "not a number"]),
        ("b,c,1_000", ['"1_000"']),
        ("b,c,1,5", ['"b,c,1,5"', "quotes"]),
        (",c,1", ['"source" is empty']),
        ('"b,c,1', ["never closes"]),
        ('b,c,"1,234"', ["1234 or 1.234", "--decimal"]),
    ],
)
def test_a_bad_row_is_reported_with_its_line(read, row, phrases):
    with refused("roads.csv, line 4", *phrases):
        read(f"source,target,weight\n\na,b,1\n{row}\nc,d,2\n", "roads.csv")


def test_a_doubtful_mark_is_settled_by_other_cells_or_by_the_user(read):
    text = "u;v;w\na;b;1.234\n"
    with refused("1234 or 1.234"):
        read(text)
    assert edges_of(read(text, decimal=",")) == edges("a-b 1234")
    assert edges_of(read(text + "b;c;2,5\n")) == edges("a-b 1234, b-c 2.5")
    assert edges_of(read(text + "b;c;2.5\n")) == edges("a-b 1.234, b-c 2.5")
    with refused('"2,5"'):
        read("u;v;w\na;b;1.5\nb;c;2,5\nc;d;3.5\n")


@pytest.mark.parametrize("count", [300, 210_000])
def test_numbers_are_rounded_exactly(read, count):
    rng = np.random.default_rng(1)
    weights = (rng.random(count) * 10.0 ** rng.integers(-40, 40, count)).tolist()
    graph = read("".join(f"hub,{i},{w!r}\n" for i, w in enumerate(weights)))
    assert graph.to_scipy().data[:count].tolist() == weights


@given(st.lists(st.text("ab ,;\"'\n\té#1.", min_size=1, max_size=5), min_size=2, unique=True))
def test_quoted_names_from_the_csv_module(tmp_path_factory, names):
    names = ["x" + name for name in names]
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([["source", "target", "weight"], *([names[0], n, 2] for n in names[1:])])
    path = tmp_path_factory.getbasetemp() / "quoted.csv"
    path.write_bytes(text.getvalue().encode())
    assert rv.read_graph(path).names == names


def test_a_first_edge_is_not_lost_as_a_header(read):
    assert edges_of(read("a,b\nb,c\n")) == edges("a-b 1, b-c 1")
    assert edges_of(read("u v\nv w\n")) == edges("u-v 1, v-w 1")
    assert edges_of(read("source,sink,2\nsink,x,3\n")) == edges("source-sink 2, sink-x 3")
    assert edges_of(read("u,v,w\nu,v,2\n")) == edges("u-v 2")
    with noticed('read "Partenza,Arrivo" as an edge'):
        read("Partenza,Arrivo\nRoma,Pisa\nPisa,Lucca\n")


def test_an_adjacency_list_is_not_misread_as_edges(read):
    with refused("line 1", "not one edge"):
        read("a b c\nb c\nc d\n")


def test_numpys_floats_as_names(read):
    np.savetxt(file := io.BytesIO(), [[1, 2, 0.5], [2, 30, 4]])
    assert edges_of(read(file.getvalue())) == edges("1-2 0.5, 2-30 4")


def test_content_counts_before_the_extension(read):
    assert edges_of(read(CLEAN, "roads.graph")) == edges_of(read(CLEAN, "roads.json")) == EXPECTED


def test_ends_that_differ_by_an_affix(read):
    text = "start_time,end_time,from_city,to_city,km\n8,9,a,b,4\n"
    with noticed('from "from_city" to "to_city"'):
        assert edges_of(read(text)) == edges("a-b 4")


def test_snap_and_konect(read):
    snap = "# Directed graph: roads\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n"
    with noticed("2 one-way edges", "no weights"):
        assert edges_of(read(snap)) == edges("0-1 1, 1-2 1")
    with refused("declares 2 edges, but has 1"):
        read(snap.removesuffix("1\t2\n"))
    timed = "% sym posweighted\n% 2 3 3\n1 2 5 1199145600\n2 3 7 1199145601\n"
    assert edges_of(read(timed)) == edges("1-2 5, 2-3 7")
    assert edges_of(read("% bip unweighted\n1 1\n1 2\n")) == edges("L1-R1 1, L1-R2 1")


def test_several_files_make_one_graph(save):
    lines = save("line_id,bus0,bus1,length\n1,1,2,5\n2,3,4,7\n", "lines.csv")
    transformers = save("transformer_id,bus0,bus1\n9,2,3\n", "transformers.csv")
    buses = save("bus_id,x,y\n4,40,0\n3,30,0\n2,20,0\n1,10,0\n5,50,0\n", "buses.csv")
    with refused("transformers.csv, line 2", "--default-weight"):
        rv.read_graph([lines, transformers])
    for paths, table in [([lines, transformers], buses), ([buses, lines, transformers], None)]:
        with noticed("default weight to 1 edge"):
            graph = rv.read_graph(paths, vertices=table, default_weight=0)
        assert edges_of(graph) == edges("1-2 5, 2-3 0, 3-4 7")
        assert graph.coordinates[:, 0].tolist() == [10 * int(name) for name in graph.names]
        assert "5" in graph.names
    with refused("different weights"):
        rv.read_graph([lines, save("u,v,minutes\n2,3,1\n")])
    with refused("line 3", "second time"):
        rv.read_graph(lines, vertices=save("id,x,y\n1,0,0\n1,2,2\n"))


def test_parquet(tmp_path):
    frame = pd.read_csv(io.StringIO(CLEAN))
    frame.iloc[[2, 0, 1]].astype({"source": "category"}).to_parquet(tmp_path / "roads")
    assert edges_of(rv.read_graph(tmp_path / "roads")) == EXPECTED
    frame.assign(weight=[1, None, 2]).to_parquet(tmp_path / "gap")
    with refused("gap, row 2", "missing"):
        rv.read_graph(tmp_path / "gap")


def test_a_workbooks_entities_are_never_expanded(read):
    pd.read_csv(io.StringIO(CLEAN)).to_excel(clean := io.BytesIO(), index=False)
    with zipfile.ZipFile(clean) as book, zipfile.ZipFile(bad := io.BytesIO(), "w") as copy:
        for name in book.namelist():
            part = book.read(name).replace(b"<v>3</v>", b"<v>&x;</v>")
            doctype = b'<!DOCTYPE worksheet [<!ENTITY x "3">]>'
            copy.writestr(name, part.replace(b"<worksheet ", doctype + b"<worksheet "))
    with refused("cannot be read as a workbook"):
        read(bad.getvalue())


def test_a_workbook_with_a_title_a_margin_and_several_sheets(tmp_path):
    path = tmp_path / "model.xlsx"
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"About": ["A model"]}).to_excel(book, sheet_name="Notes", index=False)
        nodes = pd.DataFrame({"node": list("abcd"), "x": [0, 1, 2, 3], "y": 0})
        nodes.to_excel(book, sheet_name="Nodes", index=False)
        links = pd.read_csv(io.StringIO(CLEAN))
        links.to_excel(book, sheet_name="Links", index=False, startrow=3, startcol=2)
        book.sheets["Links"]["A1"] = "Links, from and to"
        links.assign(weight=[1, -2, 3]).to_excel(book, sheet_name="Draft", index=False)
    with noticed('the sheet "Links"', 'the sheet "Nodes"', "1 line above the table"):
        graph = rv.read_graph(path, vertices=path)
    assert edges_of(graph) == EXPECTED
    assert graph.coordinates[:, 0].tolist() == [0, 1, 2, 3]
    with refused('sheet "Draft", row 3', "-2"):
        rv.read_graph(path, layer="Draft")
    with refused('no sheet "Final"'):
        rv.read_graph(path, layer="Final")
