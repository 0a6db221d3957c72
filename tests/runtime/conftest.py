import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import relaxed_voronoi as rv


@pytest.fixture
def copy(tmp_path):
    """A copy of the package without a cache, which the scripts of `run` import."""
    ignore = shutil.ignore_patterns("__pycache__")
    return shutil.copytree(Path(rv.__file__).parent, tmp_path / "relaxed_voronoi", ignore=ignore)


@pytest.fixture
def run(tmp_path):
    """Run a script with a home of its own and none of Numba's settings. Returns its output."""

    def run(script, **variables):
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(("NUMBA_", "XDG_"))}
        environment = inherited | {"HOME": str(tmp_path / "home")} | variables
        options = {"cwd": tmp_path, "env": environment, "text": True, "timeout": 300}
        done = subprocess.run([sys.executable, "-c", script], capture_output=True, **options)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.strip()

    return run
