"""Phylogenies in, phylogenies out. DendroPy is the judge."""

import random
from itertools import combinations
from pathlib import Path

import dendropy
import pytest
from fields.samples import HYBRID, SAMPLE, WOOD
from reading import edges_of, noticed, refused

import relaxed_voronoi as rv


@pytest.fixture
def written(read, tmp_path):
    """The text of a tree's reduction, which is lossless unless the options say otherwise."""

    def written(text, tips=None, suffix="nwk", **options):
        result = rv.reduce(read(text), tips and tips.split(), **options or {"max_distortion": 1})
        return rv.write(result, tmp_path / f"out.{suffix}")[0].read_text().strip()

    return written


def parsed(text, schema="newick"):
    return dendropy.Tree.get(data=text, schema=schema)


def nodes_of(tree):
    """In the order of the file: each node's tips, its label and, apart, its branch's length."""
    clades = [([tip.taxon.label for tip in node.leaf_iter()], node.label) for node in tree]
    return clades, [node.edge_length or 0 for node in tree]


def assert_pruned_alike(tree, graph, labels, file):
    names = rv.read_terminals(labels, graph)
    rv.write(rv.reduce(graph, names, max_distortion=1), file)
    clades, lengths = nodes_of(tree.extract_tree_with_taxa_labels(labels))
    ours = dendropy.Tree.get(path=file, schema="nexus" if file.suffix == ".nex" else "newick")
    assert nodes_of(ours)[0] == clades
    assert nodes_of(ours)[1] == pytest.approx(lengths, rel=1e-12, abs=1e-12)


def random_tree(rng, size):
    """With polytomies, nodes of one child, supports, and many branches of length 0."""
    parts = [f"tip_{i}" for i in range(size)]
    while len(parts) > 1:
        rng.shuffle(parts)
        count = rng.choice([1, 2, 2, 2, 3, 5])
        children = ",".join(f"{part}:{rng.choice([0, 0, 0.1, 1, 2.5])}" for part in parts[:count])
        parts[:count] = [f"({children}){rng.choice(['', '95', '0.7/80'])}"]
    return rng.choice(["", "[&R] ", "[&U] "]) + parts[0] + rng.choice(["", ":0.5"]) + ";"


@pytest.mark.parametrize("seed", range(40))
def test_random_trees_are_pruned_as_by_dendropy(read, tmp_path, seed):
    rng = random.Random(seed)
    text = random_tree(rng, size := rng.randint(2, 30))
    labels = [f"tip {i}" for i in rng.sample(range(size), rng.randint(1, size))]
    assert_pruned_alike(
        parsed(text), read(text), labels, tmp_path / f"a.{('nwk', 'nex')[seed % 2]}"
    )


@pytest.mark.parametrize(
    ("name", "schema", "count"),
    [
        ("primates.beast.mcct.meanh.tre", "nexus", 20),
        ("pythonidae.beast.summary.tre", "nexus", 20),
        ("mammals.newick", "newick", 2),
    ],
)
def test_real_trees_are_pruned_as_by_dendropy(shared_data, tmp_path, name, schema, count):
    file, rng = shared_data / "files" / name, random.Random(0)
    tree, graph = dendropy.Tree.get(path=file, schema=schema), rv.read_graph(file)
    tips = [tip.taxon.label for tip in tree.leaf_node_iter()]
    for _ in range(count):
        labels = rng.sample(tips, rng.randint(2, min(len(tips), 200)))
        assert_pruned_alike(tree, graph, labels, tmp_path / f"a.{rng.choice(['nwk', 'nex'])}")


@pytest.mark.parametrize(
    ("text", "tips", "expected"),
    [
        (WOOD, "oak elm fir", "((oak:2,elm:2):5,fir:7);"),
        (WOOD, "ash oak", "(oak:5,ash:5):2;"),
        (WOOD, "oak", "oak:7;"),
        ("((a:0,b:0)100:1,(c:0,d:0.2)95:1,e:1);", None, "((a:0,b:0)100:1,(c:0,d:0.2)95:1,e:1);"),
        ("((a:1,b:1)90:1,(c:1,d:1)90:1,e:1);", "a b c", "[&U] ((a:1,b:1)90:1,c:2);"),
        ("((a:1,b:1,c:1):1,d:2);", "a b c", "[&R] (a:1,b:1,c:1):1;"),
        ("((a,b)ab,(c,d)cd);", "a b c", "((a,b)ab,c);"),
        ("((a:1,b:1)x:1,c:2)r;", "a x c", "((a:1)x:1,c:2)r;"),
        ("(a:1,b:1,x:1);(c:1,d:1);(e:1,f:1);", "a b x c d", "(a:1,b:1,x:1);\n(c:1,d:1);"),
        ("(A_a:1,'B_b':1,C c:1,\"D\":1);", None, "(A_a:1,'B_b':1,'C c':1,D:1);"),
        (
            "[&W 1/2]((a[&r=1]:1,b:[&s={1,2}]1)[&p=1]:1[&&NHX:B=9],(c:1,d:1)[&p=0]:1);",
            "a b c",
            "[&W 1/2]((a[&r=1]:1,b:[&s={1,2}]1)[&p=1]:1[&&NHX:B=9],c:2);",
        ),
        (HYBRID, None, HYBRID),
        (HYBRID, "B C", "(((B:1)#H1:1,C:1):1,#H1:2);"),
    ],
)
def test_lossless(written, text, tips, expected):
    assert written(text, tips) == expected


def test_the_root(read):
    graph = read("((a:1,b:1)x:1,c:2)r;")
    assert graph.root == "r"
    assert rv.reduce(graph, ["a", "b"], max_distortion=1).minor.root == "x"
    assert read("(a:1,b:1,c:1)r;").root is None
    assert read("[&R] (a:1,b:1,c:1)r;").root == "r"
    assert read("[&U] (a:1,b:1)r;").root is None
    assert read("#NEXUS begin trees; utree t = (a:1,b:1)r; end;").root is None


def test_a_minor_is_pruned_and_written_as_its_tree_was(read, tmp_path):
    minor = rv.reduce(read(WOOD), ["oak", "elm", "ash"], max_distortion=1).minor
    again = rv.reduce(minor, ["elm", "oak"], max_distortion=1).minor
    assert rv.write(again, tmp_path / "a.nwk")[0].read_text() == "(oak:2,elm:2):5;\n"


def test_a_root_that_is_not_kept_stays_in_its_place(written):
    assert written(WOOD, "oak elm fir", max_junctions=1) == "((oak:2,elm:2):5,fir:7);"


@pytest.mark.parametrize("seed", range(9))
def test_a_promise_keeps_the_root(read, seed):
    rng = random.Random(seed)
    graph = read("[&R] " + random_tree(rng, 12).removeprefix("[&U] "))
    tips = rng.sample(graph.terminals, rng.randint(2, 7))
    options = [{"max_distortion": 1.1}, {"max_distortion": 3}, {"max_total_stretch": 1.2}][seed % 3]
    result = rv.reduce(graph, tips, **options)
    assert result.minor.root == rv.reduce(graph, tips, max_distortion=1).minor.root
    again = rv.audit(graph, result.clusters, tips)
    assert again.valid
    assert edges_of(again.reduction.minor) == pytest.approx(edges_of(result.minor))
    assert result.distortion <= options.get("max_distortion", float("inf"))
    assert result.total_stretch <= options.get("max_total_stretch", float("inf"))


def test_the_root_takes_a_junction_only_if_one_is_to_spare(read):
    graph = read("((a:1,b:1)x:1,c:2)r;")
    assert [rv.reduce(graph, max_junctions=n).junctions for n in (1, 2)] == [("x",), ("x", "r")]
    assert rv.trade_off(graph, distortions=[1.1])[-1].minor.root == "r"
    assert rv.reduce(read("[&U] ((a:1,b:1)x:1,c:2)r;"), max_distortion=1.1).junctions == ("x",)


def test_a_tree_of_dendropy_s(tmp_path):
    tree = parsed("[&R] ((Homo_sapiens:1,'P_t':1)98[&p=0.5]:2,('Gö (x)':2,d:2):1);")
    labels = ["Homo sapiens", "P_t", "Gö (x)"]
    (file,) = rv.write(rv.reduce(tree, labels, max_distortion=1), tmp_path / "a.nwk")
    ours = parsed(file.read_text("utf-8"))
    assert nodes_of(ours) == nodes_of(tree.extract_tree_with_taxa_labels(labels))
    assert ours.seed_node.child_nodes()[0].annotations.get_value("p") == "0.5"


@pytest.mark.parametrize("seed", range(20))
def test_lossy_results_have_each_tip_as_a_leaf(read, tmp_path, seed):
    rng = random.Random(seed)
    graph = read(source := random_tree(rng, 12))
    options = rng.choice([{"method": "tree"}, {"method": "log-k"}, {"max_junctions": 2}])
    result = rv.reduce(graph, rng.sample(graph.terminals, 6), **options)
    text = rv.write(result, tmp_path / "a.nwk")[0].read_text()
    tree = dendropy.Tree.get(data=text, schema="newick", preserve_underscores=True)
    leaves = {leaf.taxon.label: leaf.taxon for leaf in tree.leaf_node_iter()}
    assert sorted(leaves) == sorted(result.terminals)
    assert "node" not in text
    whole = dendropy.Tree.get(data=source, schema="newick", preserve_underscores=True)
    true = [set(clade) & set(leaves) for clade, _ in nodes_of(whole)[0]]
    assert all(set(clade) in true for clade, _ in nodes_of(tree)[0])
    theirs, ours = tree.phylogenetic_distance_matrix(), rv.terminal_distances(result.minor)
    for (i, a), (j, b) in combinations(enumerate(result.terminals), 2):
        assert theirs.distance(leaves[a], leaves[b]) == pytest.approx(ours[i, j])


def test_a_tip_that_stands_for_its_ancestor(written):
    assert written("((a:1,b:3):4,c:5);", method="voronoi") == "((a:0,b:4):5,c:5);"
    assert written("((a:3,b:1):4,c:5);", method="voronoi") == "((a:4,b:0):5,c:5);"


@pytest.mark.parametrize("suffix", ["nex", "nwk"])
def test_every_tree_of_a_file(save, tmp_path, suffix):
    file, labels = save(SAMPLE), ["Homo sapiens", "Pan (sp.)", "Pongo"]
    (out,) = rv.write(rv.prune(file, labels), tmp_path / f"out.{suffix}")
    ours = dendropy.TreeList.get(path=out, schema="nexus" if suffix == "nex" else "newick")
    theirs = dendropy.TreeList.get(path=file, schema="nexus")
    assert [nodes_of(tree) for tree in ours] == [
        nodes_of(tree.extract_tree_with_taxa_labels(labels)) for tree in theirs
    ]
    assert [t.seed_node.child_nodes()[0].annotations.get_value("posterior") for t in ours] == [
        "0.5",
        "0.25",
    ]
    assert all(tree.is_rooted for tree in ours)
    if suffix == "nex":
        assert [tree.label for tree in ours] == ["STATE 0", "STATE 1"]
        assert [tree.annotations.get_value("lnP") for tree in ours] == ["-9.5", "-8.5"]
    assert edges_of(rv.read_graph(out, layer=2)).keys() >= {("Homo_sapiens", "node2")}


def test_gene_trees_keep_the_tips_that_they_have(save):
    file = save("((a:1,b:1):1,c:2);\n((a:1,d:1):1,c:2);\n(e:1,d:1);")
    with noticed("1 tree had only some", "left out 1 tree"):
        assert [r.terminals for r in rv.prune(file, "a,b,c")] == [("a", "b", "c"), ("a", "c")]
    with refused('"z"'):
        rv.prune(file, ["a", "z"])
    with refused("Newick or NEXUS"):
        rv.prune(save("from,to\na,b\n"))
    with refused("Newick or NEXUS"):
        rv.write(rv.prune(file), file.with_name("out.csv"))


def test_prune_takes_a_named_ancestor_but_no_invented_name(save):
    file = save("((a:1,b:1)'x y':1,(c:1,d:1)90:2);\n(c:1,(a:1,b:1)'x y':3);")
    assert [r.terminals for r in rv.prune(file, ["x y", "c"])] == [("x y", "c")] * 2
    with refused('"node2"'):
        rv.prune(file, ["node2", "c"])


def test_a_notice_is_not_repeated_for_each_tree(save):
    with noticed("no weights"):
        rv.prune(save("((a,b),c);\n" * 3))


def test_the_command(command):
    Path("sample.trees").write_text(SAMPLE)
    Path("tips.txt").write_text("Homo sapiens\nPongo\n")
    assert command("prune sample.trees --terminals tips.txt --out out.nwk").status == 0
    lines = ["[&R] (Homo_sapiens:4,Pongo:4);", "[&R] (Homo_sapiens:5,Pongo:5);"]
    assert Path("out.nwk").read_text().splitlines() == lines
    assert command("prune sample.trees --terminals tips.txt").out.splitlines() == lines
    assert command("prune out.nwk --terminals Pongo --out out.nwk").status != 0
    assert Path("out.nwk").read_text().splitlines() == lines


def test_an_audit_of_a_tree_invents_no_hybrid(read, tmp_path):
    graph = read("((a:1,b:1)x:1,(c:1,d:1)y:1)r;")
    scattered = {"a": "a", "c": "a", "b": "b", "x": "b", "d": "d", "y": "d", "r": "d"}
    with refused("has a cycle"):
        rv.write(rv.audit(graph, scattered, list("abd")).reduction, tmp_path / "a.nwk")
    apart = rv.audit(graph, {"a": "a", "x": "a", "b": "b", "c": "c"}, list("abc")).reduction
    assert apart.minor.root is None


@pytest.mark.parametrize("suffix", ["nwk", "nex"])
@pytest.mark.parametrize("hybrid", ["(B:1)'x y'#H1:1", "B#H1:2"])
def test_hybrids_are_read_back(read, written, suffix, hybrid):
    text = f"((A:1,{hybrid}):1,(#H1:{hybrid[-1]},C:1):1);"
    graph = read(written(text, suffix=suffix))
    assert sorted(graph.terminals) == ["A", "B", "C"]
    assert rv.terminal_distances(graph, list("BAC"))[0].tolist() == [0, 3, 3]
