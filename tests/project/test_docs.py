"""Every example in the manual, and in each released one, runs as printed. Links lead somewhere."""

import os
import re
import shlex
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

import relaxed_voronoi as rv

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def examples(page):
    """Each block's peer, language and code. `<!-- peer: pypsa -->` above one names its peer."""
    block = r"(?:^<!-- peer: (\w+) -->\n+)?^```(python|sh)\n(.*?)^```$"
    return re.findall(block, page.read_text(), re.DOTALL | re.MULTILINE)


def cases():
    """A page's plain blocks run together, and so do those for each peer."""
    for page in PAGES:
        for peer in dict.fromkeys(peer for peer, _, _ in examples(page)):
            marks = [pytest.mark.peer] if peer else []
            yield pytest.param(page, peer, id=f"{page.name} {peer}".strip(), marks=marks)
    for page in sorted(Path(__file__).parent.glob("manual_*/*.md")):
        name = f"{page.parent.name}/{page.name}"
        yield pytest.param(page, "", id=name, marks=pytest.mark.released)


@pytest.mark.parametrize(("page", "peer"), [*cases()])
def test_the_examples_run(page, peer, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    if peer:
        warnings.simplefilter("ignore")  # The peer's own are no fault of ours.
        pytest.importorskip(peer, reason=f"{peer} comes with the extra test-peers")
    alias = f'relaxed-voronoi() {{ {shlex.quote(sys.executable)} -m relaxed_voronoi "$@"; }}\n'
    namespace = {}
    for _, language, code in (block for block in examples(page) if block[0] == peer):
        if language == "python":
            exec(compile(code, page.name, "exec"), namespace)
        else:
            line = ["bash", "-e", "-c", alias + code]
            done = subprocess.run(line, capture_output=True, text=True, env=os.environ)
            assert done.returncode == 0, code + done.stderr


@each_page
def test_links_lead_somewhere_and_no_figure_is_missing(page):
    text = page.read_text()
    for target, _, anchor in (m.partition("#") for m in re.findall(r"\]\((?!http)(.+?)\)", text)):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]
    assert not re.search(r"TBD|^[A-Z_]+$(?<!END)(?<!EOF)", text, re.MULTILINE)


def test_the_reference_has_every_public_name():
    text = (ROOT / "docs" / "api.md").read_text()
    assert [name for name in rv.__all__ if not re.search(rf"`{name}\b", text)] == []
