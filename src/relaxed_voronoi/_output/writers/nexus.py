"""NEXUS: a block of taxa, and one of trees that name them by number."""

from collections.abc import Iterator
from typing import Any

from .newick import forests


def nexus(result: Any) -> Iterator[str]:
    """`result` may be a list of results."""
    all_trees = list(forests(result))
    taxa = dict.fromkeys(label for forest in all_trees for label in forest.leaves())
    numbers = {label: str(number) for number, label in enumerate(taxa, 1)}
    yield f"#NEXUS\n\nBEGIN TAXA;\n\tDIMENSIONS NTAX={len(taxa)};\n\tTAXLABELS\n"
    yield "".join(f"\t\t{label}\n" for label in taxa) + "\t;\nEND;\n\nBEGIN TREES;\n"
    if taxa:
        entries = ",\n".join(f"\t\t{number} {label}" for label, number in numbers.items())
        yield f"\tTRANSLATE\n{entries}\n\t;\n"
    tops = ((forest, root, top) for forest in all_trees for root, top in forest.tops.items())
    for number, (forest, root, top) in enumerate(tops, 1):
        title, rooting = top.title or f"tree{number}", "[&R]" if top.rooted else "[&U]"
        yield f"\tTREE {title} = {rooting} {top.comments}{forest.text(root, numbers)}\n"
    yield "END;\n"
