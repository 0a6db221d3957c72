"""`prune`: every tree of a file, kept to the same tips."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._errors import counted, notice
from .._graph.terminals import Sites, site_files, with_files
from .._input.read_trees import named_nodes, read_trees, tips_among
from .reduce import reduce
from .result import Reduction

if TYPE_CHECKING:
    from .._graph.types import TerminalsLike
    from .._input.source import PathLike


def prune(
    path: PathLike,
    terminals: PathLike | TerminalsLike | None = None,
    *,
    default_weight: float | None = None,
    encoding: str | None = None,
) -> list[Reduction]:
    """Prune each tree of a Newick or NEXUS file, as `reduce` does with `max_distortion=1`.

    A tree keeps those of the tips that it has, and one that has none is left out; a notice counts
    both. `write` puts the whole list in one file. Time grows about linearly with the file.

    Parameters
    ----------
    terminals
        The tips to keep: names, as a list or as "a,b,c", or a file of them. The default is all.
        A named ancestor may be among them.
    default_weight, encoding
        As for `read_graph`.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "genes.nwk")
    ...     _ = file.write_text("((a:1,b:1):2,c:3); ((a:2,c:2):1,b:3);")
    ...     [result.minor.to_frame()["weight"].tolist() for result in prune(file, "a,c")]
    [[3.0, 3.0], [2.0, 2.0]]
    """
    trees = read_trees(path, default_weight, encoding)
    if terminals is None:
        return [reduce(tree, max_distortion=1, threads=1) for tree in trees]
    sites = tips_among(trees, terminals, encoding)
    wanted, results = dict(zip(sites.vertices, sites.names, strict=True)), []
    for tree in trees:
        own = set(named_nodes(tree))
        if tips := [tip for tip in wanted if tip in own]:
            kept = with_files(Sites([wanted[tip] for tip in tips], tips), site_files(sites))
            results.append(reduce(tree, kept, max_distortion=1, threads=1))
    if lacking := sum(len(result.terminals) < len(wanted) for result in results):
        notice(f"{counted(lacking, 'tree')} had only some of the tips, and kept those")
    if empty := len(trees) - len(results):
        notice(f"left out {counted(empty, 'tree')} that had none of the tips")
    return results
