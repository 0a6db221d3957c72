"""What only a process of its own can show: imports, signals, pipes and terminals."""

import os
import signal
import subprocess
import sys

import pytest

MODULE = [sys.executable, "-m", "relaxed_voronoi"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


def started(script, folder, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.Popen([sys.executable, "-c", script], cwd=folder, text=True, **streams)


def test_help_shows_an_example_and_imports_no_numbers(tmp_path):
    script = """
import contextlib, io, sys
from relaxed_voronoi._cli import app, main
for name in ["", *app._COMMANDS]:
    with contextlib.suppress(SystemExit), contextlib.redirect_stdout(io.StringIO()) as text:
        main([*name.split(), "--help"])
    assert f"relaxed-voronoi {name}" in text.getvalue().partition("Example")[2], name
print({"numpy", "scipy", "numba", "pandas", "matplotlib"} & set(sys.modules))
"""
    assert started(script, tmp_path).communicate(timeout=120) == ("set()\n", "")


@posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_in_mid_write_leaves_no_file(tmp_path, number):
    script = """
import pathlib, signal, threading
from relaxed_voronoi._cli.runner import run
from relaxed_voronoi._output.writers.staging import write_files
signal.signal(signal.SIGINT, signal.default_int_handler)
def endless():
    yield "half"
    print(flush=True)
    threading.Event().wait()
run(lambda: write_files({pathlib.Path("a"): ["whole"], pathlib.Path("b"): endless()}, ()), 1, None)
"""
    with started(script, tmp_path) as process:
        process.stdout.readline()
        assert len(list(tmp_path.iterdir())) == 2
        process.send_signal(number)
        assert process.communicate(timeout=60) == ("", "Interrupted.\n")
    assert process.returncode == 128 + number
    assert not list(tmp_path.iterdir())


@posix
def test_a_closed_pipe_ends_quietly(tmp_path):
    read, write = os.pipe()
    os.close(read)
    line = [*MODULE, "distances", "--example"]
    buffered = os.environ | {"PYTHONUNBUFFERED": ""}
    done = subprocess.run(line, env=buffered, stdout=write, stderr=subprocess.PIPE, timeout=300)
    os.close(write)
    assert (done.returncode, done.stderr) == (2, b"")


@posix
def test_a_terminal_shows_progress_and_compilation(tmp_path):
    script = """
from relaxed_voronoi._cli.runner import run
from relaxed_voronoi._runtime.progress import Compiler, report
def work():
    report("auditing [red]", 0.5)
    input()
    Compiler.start()
    input()
run(work, 1, None)
"""
    screen, terminal = os.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "80"}
    with started(script, tmp_path, stdin=subprocess.PIPE, stderr=terminal, env=environment) as job:
        os.close(terminal)
        for awaited in [b"Auditing [red]", b"50%"], [b"Compiling"]:
            seen = b""
            while not all(text in seen for text in awaited):
                seen += os.read(screen, 4096)
                assert len(seen) < 50_000
            print(file=job.stdin, flush=True)
        assert job.communicate(timeout=60)[0] == ""
    os.close(screen)
    assert job.returncode == 0


@posix
@pytest.mark.parametrize("names", [["SIGINT"], ["SIGTERM", "SIGTERM"]])
def test_a_signal_in_the_search_writes_the_best_so_far(tmp_path, names):
    """`timeout` sends SIGTERM twice."""
    script = f"""
import signal
from relaxed_voronoi._cli import main, runner
signal.signal(signal.SIGINT, signal.default_int_handler)
class Interrupting(runner.Display):
    def refresh(self):
        if self.searching and not self.stop_requested:
            for name in {names}:
                signal.raise_signal(signal.Signals[name])
runner.Display = Interrupting
main("reduce --example --time-limit 250 --out out".split())
"""
    with started(script, tmp_path) as process:
        out, err = process.communicate(timeout=300)
    assert process.returncode == 0
    assert "Stopping the search" in err
    assert "interrupted, so this is the best so far" in out
    assert '"interrupted": true' in (tmp_path / "out" / "summary.json").read_text()
