import pytest
from reading import edges, edges_of, noticed, refused
from samples import NEWICK, NEXUS

import relaxed_voronoi as rv

EXPECTED = {("A_a", "node2"): 1, ("B's, (b)", "node2"): 2, ("node1", "node2"): 3, ("C", "node1"): 4}


@pytest.mark.parametrize("text", [NEWICK, NEWICK.rstrip(";\n"), NEXUS])
def test_quotes_comments_support_values_and_translation(read, text):
    graph = read(text)
    assert edges_of(graph) == EXPECTED
    assert graph.terminals == ("A_a", "B's, (b)", "C")


def test_without_branch_lengths(read):
    with noticed("no weights"):
        assert edges_of(read("(a,(b,c)x)r;")) == edges("r-a 1, r-x 1, x-b 1, x-c 1")


def test_any_depth(read):
    depth = 20_000
    graph = read("(" * depth + "tip:1" + "".join(f",t{i}:1):1" for i in range(depth)) + ";")
    assert (graph.vertex_count, len(graph.terminals)) == (2 * depth + 1, depth + 1)


def test_made_up_names_avoid_the_files_own(read):
    graph = read("((node1:1,Homo sapiens:1)clade:1,(:1,O'Neil:1)clade:1);")
    assert len(set(graph.names)) == 7
    assert {"node1", "Homo sapiens", "O'Neil"} < set(graph.terminals)


def test_several_trees(read):
    with noticed("read the first"):
        assert edges_of(read("(a:1,b:2)r;\n(a:3,b:4)r;")) == edges("r-a 1, r-b 2")
    assert edges_of(read("(a:1,b:2)r;\n(a:3,b:4)r;", layer=2)) == edges("r-a 3, r-b 4")
    with noticed("one forest"):
        assert edges_of(read("(a:1)r;\n(b:3)s;")) == edges("r-a 1, s-b 3")
    assert read(NEXUS, layer="second one").terminals == ("C", "B's, (b)", "A_a")
    with refused("no tree 3"):
        read(NEXUS, layer=3)


def test_nexus_numbers_without_a_table_follow_the_taxa(read):
    text = "#nexus begin taxa; taxlabels x y; end; begin trees; tree t=(2:1,x:2)r; end;"
    assert edges_of(read(text)) == edges("r-y 1, r-x 2")


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        ("((a:1,b:2):1,c", ["does not end", "cut short"]),
        ("((a:1,b:2):1,c:1;", ["character 17", '";"']),
        ("(a:1,b:2));", ["character 10", '")"']),
        ("(a:1,\nb:x);", ["line 2", '"x"']),
        ("(a:1,\nb:-0.1);", ["line 2", "-0.1", "negative"]),
        ("(a:1,b);", ["character 6", "--default-weight"]),
        ("(a:1,a:2);", ['second leaf is named "a"']),
        ("(a:0,5,b:1,25);", ["missing"]),
        ("(a:1,'b:2);", ["no partner"]),
        ("(a:1,[b:2);", ["no partner"]),
        (NEXUS[: NEXUS.index("1:4")], ["line 6", "cut short"]),
        (NEXUS.replace("1:4", "9:4"), ['number "9"']),
    ],
)
def test_faults(read, text, phrases):
    with refused(*phrases):
        read(text)


def test_negative_branches(read):
    with noticed("took 0 for 1 branch"):
        assert edges_of(read("(a:1,b:-1e-13)r;")) == edges("r-a 1, r-b 0")
    with refused("character 6", "-0.02", "--default-weight 0"):
        read("(a:1,b:-0.02)r;")
    with noticed("1 negative branch"):
        assert edges_of(read("(a:1,b:-0.02)r;", default_weight=0)) == edges("r-a 1, r-b 0")


LINKED = """#NEXUS
begin taxa; title Hosts; taxlabels cat dog; end;
begin taxa; title 'Their fleas'; taxlabels felis canis; end;
begin trees; link taxa = HOSTS; tree hosts = (1:1,2:2)r; end;
begin trees; title other; LINK Taxa=Their_fleas; tree fleas = (2:1,1:2)r; end;
"""


def test_trees_take_the_names_of_the_linked_block(read):
    assert edges_of(read(LINKED, layer="hosts")) == edges("r-cat 1, r-dog 2")
    assert edges_of(read(LINKED, layer="fleas")) == edges("r-canis 1, r-felis 2")
    with refused("line 4", '"Birds"'):
        read(LINKED.replace("HOSTS", "Birds"))


@pytest.mark.parametrize(
    "text",
    [
        "((A:1,(B:1)#H1:1):1,(#H1:1,C:1):1);",
        "((A:1,#H1:1):1,((B:1)#H1:1,C:1):1);",
        "((A:1,(B:1)x#LGT1:1):1,(x#LGT1:1,C:1):1);",
        "((A:1,(B:1)#H1:1::0.6):1,(#H1:1:90:0.4,C:1):1);",
        "((A:1,B#H1:2):1,(B#H1:2,C:1):1);",
    ],
)
def test_a_hybrid_is_one_vertex(read, text):
    graph = read(text)
    assert sorted(graph.terminals) == ["A", "B", "C"]
    assert rv.terminal_distances(graph, ["B", "A", "C"])[0].tolist() == [0, 3, 3]


def test_what_only_looks_like_a_hybrid(read):
    assert read("((a:1,b:1)#1:1,(c:1,d:1)#1:1);").vertex_count == 7
    assert read("(a#R1:1,b#R1:1);").terminals == ("a#R1", "b#R1")
    with refused("descends from itself"):
        read("((#H1:1,a:1)#H1:1,b:1);")
