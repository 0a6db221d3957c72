import errno
import warnings
from pathlib import Path

import pytest

import relaxed_voronoi as rv

GOOD = "reduce star.csv --terminals a,b --method voronoi"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("reduce stars.csv", 'Did you mean "star.csv"?'),
        ("reduce .", "is a folder"),
        ("reduce star.csv", "--terminals"),
        ("reduce --seed 1", "there is no graph"),
        ("reduce star.csv --example", "--example reads no file"),
        ("reduce star.csv --terminals a,q", '"q" is not in the graph'),
        (f"{GOOD} --weight cost", '"cost"'),
        (f"{GOOD} --method vornoi", 'Did you mean "voronoi"?'),
        (f"{GOOD} --order 0,x", "Give whole numbers"),
        (f"{GOOD} --threads 0", "1 or more"),
        ("reduce star.csv --terminals a,b --max-distortion 0.9", "1 or more"),
        ("reduce star.csv --terminals a,b --trade-off --out out", "--out does not apply"),
        ("reduce star.csv --terminals a,b --trade-off --distance graph", "--distance does not"),
        ("reduce star.csv --terminals a,b --trade-off --no-audit", "--no-audit does not apply"),
        (f"{GOOD} --seed one", "--seed"),
        (f"{GOOD} --out star.csv", "is an input"),
        (f"{GOOD} --out star.csv/out", "not a folder"),
        (f"{GOOD} --out ''", "empty"),
        (f"{GOOD} --out -", "--json prints"),
        (f"{GOOD} --out out --out {'m' * 300}.csv", "too long"),
        (f"{GOOD} --out m.png/ --plot m.png", "both as a file and as a folder"),
        ("distances star.csv --terminals a,b --out out/", "one CSV file"),
        ("distances star.csv --terminals a,b --out table.xlsx", "one CSV file"),
        (f"{GOOD} --out out --out m.geojson", "needs coordinates"),
        (f"{GOOD} --out out --plot m.gif", ".png, .svg, .pdf or .html"),
        (f"{GOOD} --plot m.png --plot-stretches m.png", "two pictures"),
        (f"{GOOD} --no-audit --plot-stretches s.png", "Leave out --no-audit"),
        ("distances star.csv --terminals a,b --out star.csv", "is an input"),
        ("distances star.csv --terminals a,b --out .", "not a plain file"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(command, line, message):
    before = Path("star.csv").read_text()
    status, out, err = command(line)
    assert (status, out) == (2, "")
    assert message in err
    assert {file.name: file.read_text() for file in Path().iterdir()} == {"star.csv": before}


def test_a_file_of_terminals_is_an_input_too(command):
    Path("clusters.csv").write_text("a\nb\n")
    assert "is an input" in command("partition star.csv --terminals clusters.csv --out .").err


@pytest.mark.parametrize(
    ("fault", "message"),
    [(MemoryError(), "out of memory"), (OSError(errno.EIO, "I/O error", "f"), "f: I/O error")],
)
def test_the_machine_s_faults_are_messages(command, monkeypatch, fault, message):
    def fail(*_, **__):
        raise fault

    monkeypatch.setattr(rv, "reduce", fail)
    status, _, err = command(GOOD)
    assert (status, err[: len(message) + 7]) == (2, f"error: {message}")


def test_our_own_faults_are_not_passed_off_as_bad_input(command, monkeypatch):
    monkeypatch.setattr(rv, "reduce", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        command(GOOD)


def test_a_notice_is_given_once(command, monkeypatch):
    def twice(*arguments, reduce=rv.reduce, **options):
        for _ in range(2):
            warnings.warn("dropped 1 loop", rv.InputWarning, stacklevel=1)
        return reduce(*arguments, **options)

    monkeypatch.setattr(rv, "reduce", twice)
    assert command(GOOD).err == "notice: dropped 1 loop\n"


def test_a_message_about_the_terminals_sheet_names_their_own_flag(command):
    import openpyxl

    book = openpyxl.Workbook()
    book.active.append(["a", "b"])
    sheet = book.create_sheet("later")
    for name in "node", "a", "c":
        sheet.append([name])
    book.save("t.xlsx")
    line = "distances star.csv --terminals t.xlsx --terminal-layer"
    assert "Give --terminal-layer a number" in command(f"{line} 3").err
    assert command(f"{line} later").out.split()[1:] == ["a,c,3"]
