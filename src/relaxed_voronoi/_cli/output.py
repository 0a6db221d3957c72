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
Plot = Annotated[str | None, writing("FILE", "Draw the result: .png, .svg or .pdf.")]
PlotStretches = Annotated[str | None, writing("FILE", "Draw the spread of the stretches.")]


@dataclass
class Output:
    out: Annotated[
        list[str] | None,
        writing(
            "DIR|FILE",
            "A folder for the CSV files and summary.json, or one file: .csv, .json, .graphml, "
            ".geojson or .nwk. May be repeated.",
        ),
    ] = None
    plot: Plot = None
    json: Json = False

    def check(self, inputs: list[Path]) -> None:
        """`job` calls this first, so that no work is lost to a bad path."""
        check_outputs(self._files(), self._pictures(), inputs)

    def check_formats(self, graph: "Graph | None") -> None:
        """Call this before long work. None stands for points."""
        from .._output.writers.write import check_format

        for file in self._files():
            check_format(file, graph)

    def deliver(self, result: Any, describe: Callable[[dict[str, Any]], list[Row]]) -> None:
        """Write the files, then print the summary: as JSON, or in the rows of `describe`."""
        from .._output.writers.write import contents

        summary = self._summary(result)
        files: Files = {}
        for path in self.out or ():
            files |= contents(result, path, lambda: summary)
        write_result(result, files | self._drawn(result), summary, None if self.json else describe)

    def _summary(self, result: Any) -> dict[str, Any]:
        from .._output.writers.summary import summary_of

        return summary_of(result)

    def _drawn(self, result: Any) -> Files:
        return picture(self.plot, lambda ax: result.plot(ax=ax), MAP_SIZE)

    def _pictures(self) -> list[str | None]:
        return [self.plot]

    def _files(self) -> list[Path]:
        from .._output.writers.write import targets

        return [file for path in self.out or () for file in targets(path)]


@dataclass
class AuditedOutput(Output):
    """For a reduction, whose audit may be drawn or left out."""

    plot_stretches: PlotStretches = None
    no_audit: Annotated[bool, writing(None, "Do not measure the distortion.", "--no-audit")] = False

    def check(self, inputs: list[Path]) -> None:
        if self.no_audit and self.plot_stretches:
            raise InputError("--plot-stretches draws the audit. Leave out --no-audit.")
        super().check(inputs)

    def _summary(self, result: Any) -> dict[str, Any]:
        from .._output.writers.summary import summary_of

        return summary_of(result, audit=not self.no_audit)

    def _drawn(self, result: Any) -> Files:
        files = picture(self.plot, lambda ax: result.plot(ax=ax, audit=not self.no_audit), MAP_SIZE)
        return files | picture(self.plot_stretches, lambda ax: result.plot_stretches(ax=ax))

    def _pictures(self) -> list[str | None]:
        return [self.plot, self.plot_stretches]


def check_outputs(files: list[Path], pictures: list[str | None], inputs: list[Path]) -> None:
    drawn = [Path(os.path.expanduser(path)) for path in pictures if path is not None]
    for file in drawn:
        picture_format(file)
    if len(set(map(os.path.realpath, drawn))) < len(drawn):
        raise InputError(f"{drawn[0]} is named for two pictures. Give each its own file.")
    check_targets(files + drawn, inputs)


def picture(
    path: str | None, draw: Callable[[Any], object], size: tuple[float, float] = CHART_SIZE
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
    from .._output.writers.summary import summary_text
    from .._output.writers.write import inputs_of

    rows = describe and [*input_rows(summary), *describe(summary)]
    report("Writing")
    write_files(files, inputs_of(getattr(result, "graph", None), getattr(result, "sites", None)))
    if rows is None:
        print_data(summary_text(summary))
    else:
        print_rows([*rows, ("Wrote", ", ".join(map(str, files)))] if files else rows)
