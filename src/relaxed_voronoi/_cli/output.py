"""The options that say where a result goes."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from .._errors import InputError
from .._output.pictures.canvas import CHART_SIZE, MAP_SIZE, picture_file, picture_format
from .._output.writers.staging import check_targets, write_files
from .._runtime.progress import report
from .display import print_data, print_rows
from .rows import Row, input_rows

if TYPE_CHECKING:
    from .._graph.graph import Graph

Files = dict[Path, Iterable[str | bytes]]


def writing(metavar: str | None, help: str, *flags: str) -> Any:
    return Option(*flags, metavar=metavar, help=help, rich_help_panel="Output")


Json = Annotated[bool, writing(None, "Print the summary as JSON.", "--json")]
Plot = Annotated[
    str | None, writing("FILE", "Draw the result: .png, .svg or .pdf; or .html, a map to explore.")
]
PlotStretches = Annotated[str | None, writing("FILE", "Draw the spread of the stretches.")]
PlotDistances = Annotated[str | None, writing("FILE", "Draw reduced against true distance.")]


@dataclass
class Output:
    out: Annotated[
        list[str] | None,
        writing(
            "DIR|FILE",
            "A folder for the CSV files and summary.json, or one file: .csv, .json, .graphml, "
            ".geojson, .gpkg, .nwk or .nex. May be repeated.",
        ),
    ] = None
    plot: Plot = None
    json: Json = False

    def check(self, inputs: list[Path]) -> None:
        """`job` calls this first, so that no work is lost to a bad path."""
        self._inputs = inputs
        check_outputs(self._files(), self.plot, self.charts(), inputs)

    def check_formats(self, graph: "Graph | None") -> None:
        """Call this before long work. None stands for points."""
        from .._output.subject import inputs_of
        from .._output.writers.write import check_format

        check_targets(self._files(), inputs_of(graph))
        for file in self._files():
            check_format(file, graph)

    def deliver(self, result: Any, describe: Callable[[dict[str, Any]], list[Row]]) -> None:
        """Write the files, then print the summary: as JSON, or in the rows of `describe`."""
        from .._output.writers.summary import summary_of
        from .._output.writers.write import contents

        summary = summary_of(result, audit=self._audited())
        files: Files = {}
        for path in self.out or ():
            files |= contents(result, path, lambda: summary)
        check_targets(files, self._inputs)  # A folder may get more than was foreseen.
        files |= pictures(result, self.plot, self.charts(), self._audited())
        write_result(result, files, summary, None if self.json else describe)

    def _audited(self) -> bool:
        return True

    def charts(self) -> dict[str, str | None]:
        return {}

    def _files(self) -> list[Path]:
        from .._output.writers.write import targets

        return [file for path in self.out or () for file in targets(path)]


@dataclass
class AuditedOutput(Output):
    """For a reduction, whose audit may be drawn or left out."""

    plot_stretches: PlotStretches = None
    plot_distances: PlotDistances = None
    no_audit: Annotated[bool, writing(None, "Do not measure the distortion.", "--no-audit")] = False

    def check(self, inputs: list[Path]) -> None:
        for method, path in self.charts().items():
            if self.no_audit and path:
                flag = method.replace("_", "-")
                raise InputError(f"--{flag} draws the audit. Leave out --no-audit.")
        super().check(inputs)

    def _audited(self) -> bool:
        return not self.no_audit

    def charts(self) -> dict[str, str | None]:
        return {"plot_stretches": self.plot_stretches, "plot_distances": self.plot_distances}


def check_outputs(
    files: list[Path], plot: str | None, charts: dict[str, str | None], inputs: list[Path]
) -> None:
    """`charts` has a path or None for each of a result's methods that draws one."""
    named = [(plot, True), *((path, False) for path in charts.values())]
    drawn = [Path(os.path.expanduser(path)) for path, _ in named if path is not None]
    for path, is_map in named:
        if path is not None:
            picture_format(Path(os.path.expanduser(path)), is_map=is_map)
    if len(set(map(os.path.realpath, drawn))) < len(drawn):
        raise InputError(f"{drawn[0]} is named for two pictures. Give each its own file.")
    check_targets(files + drawn, inputs)


def pictures(result: Any, plot: str | None, charts: dict[str, str | None], audit: bool) -> Files:
    """The map and the charts that were asked for."""
    from .._output.outlets import plot as draw
    from .._output.writers.page import html_map

    if plot is not None and plot.lower().endswith(".html"):
        files: Files = {Path(os.path.expanduser(plot)): html_map(result, audit)}
    else:
        files = picture(plot, lambda ax: draw(result, ax, audit), MAP_SIZE)
    for method, path in charts.items():
        files |= picture(path, lambda ax, method=method: getattr(result, method)(ax=ax))
    return files


def picture(
    path: str | None, draw: Callable[..., object], size: tuple[float, float] = CHART_SIZE
) -> Files:
    if path is None:
        return {}
    report("Drawing")
    file = Path(os.path.expanduser(path))
    return {file: [picture_file(draw, file, size)]}


def write_result(
    result: Any,
    files: Files,
    summary: dict[str, Any],
    describe: Callable[[dict[str, Any]], list[Row]] | None,
) -> None:
    """Write files that have passed `check_outputs`, and print the summary: in rows, or as JSON."""
    from .._output.subject import inputs_of
    from .._output.writers.summary import summary_text

    rows = describe and [*input_rows(summary), *describe(summary)]
    report("Writing")
    write_files(files, inputs_of(result))
    if rows is None:
        print_data(summary_text(summary))
    else:
        print_rows([*rows, ("Wrote", ", ".join(map(str, files)))] if files else rows)
