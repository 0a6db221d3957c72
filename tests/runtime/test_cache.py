"""The kernels' cache: stale, spoilt, full or read-only; and a Numba without our hooks."""

import os
import runpy
import shutil

import numba
import pytest

from relaxed_voronoi._runtime import cache, compiler

HEAD = "from ._runtime.kernel import kernel, subkernel\n"
#: Prints the kernel's answer, and 1 if its code came from the cache.
CALL = "from relaxed_voronoi.outer import g; print(g(), len(g.stats.cache_hits))"


@pytest.fixture
def package(copy):
    (copy / "outer.py").write_text(f"{HEAD}from .inner import f\n@kernel\ndef g(): return f()\n")
    (copy / "inner.py").write_text(f"{HEAD}@subkernel\ndef f(): return 7\n")
    return copy


def test_it_runs_where_nothing_can_be_written(copy, run):
    # A file in the place of each folder stops even root.
    for package in copy.rglob("__init__.py"):
        package.with_name("__pycache__").touch()
    copy.with_name("home").touch()
    script = """
import relaxed_voronoi as rv, scipy.sparse
print(rv.__file__, rv.as_graph(scipy.sparse.csr_array([[0, 1], [1, 0]])))
"""
    assert run(script) == f"{copy / '__init__.py'} <Graph: 2 vertices, 1 edge>"
    assert not list(copy.parent.rglob("*.nbi"))


def test_a_change_to_a_subkernel_in_another_file_is_not_hidden_by_the_cache(package, run):
    assert [run(CALL), run(CALL)] == ["7 0", "7 1"]
    (package / "inner.py").write_text(f"{HEAD}@subkernel\ndef f(): return 22\n")
    assert run(CALL) == "22 0"


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on the size of files")
def test_a_full_disk_leaves_no_part_of_a_file(package, run):
    limit = "import resource as r; r.setrlimit(r.RLIMIT_FSIZE, (1000, 1000)); "
    assert run(limit + CALL, PYTHONDONTWRITEBYTECODE="1") == "7 0"
    assert [file.suffix for file in package.glob("__pycache__/*")] == [".nbi"]


def test_it_runs_from_a_zip_file(package, run, tmp_path):
    archive = shutil.make_archive(tmp_path / "all", "zip", tmp_path, package.name)
    shutil.rmtree(package)
    assert run(CALL, PYTHONPATH=archive) == "7 0"


def test_without_numbas_private_hooks_it_is_plain_njit(package, run):
    gone = "import numba, pkgutil; pkgutil.resolve_name = lambda name: numba.no_such_hook; "
    plain = "; print(sorted(g.targetoptions.keys() & {'_nrt', 'nogil'}), type(g._cache).__name__)"
    assert run(gone + CALL + plain) == "7 0\n['nogil'] FunctionCache"


@pytest.fixture
def hits(tmp_path, monkeypatch):
    """Defines a kernel afresh and calls it: 1 if its code came from the cache, or else 0."""
    source = tmp_path / "sample.py"
    source.write_text(
        "from relaxed_voronoi._runtime.kernel import kernel\n@kernel\ndef g(): return 7"
    )
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(numba.config, "CACHE_LOCATOR_CLASSES", "", raising=False)
    monkeypatch.setattr(cache, "_locators", cache._locators.__wrapped__)

    def hits():
        kernel = runpy.run_path(str(source), run_name="sample")["g"]
        assert kernel() == 7
        return len(kernel.stats.cache_hits)

    return hits


def flipped(data):
    """One bit of the machine code, or of an index's key."""
    place = data.find(b"ELF") + 80 if b"ELF" in data else data.find(b"g_") + 4
    return data[:place] + bytes([data[place] ^ 1]) + data[place + 1 :]


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "spoil", [lambda _: b"", lambda d: d[: len(d) // 2], lambda d: bytes(len(d)), flipped]
)
def test_a_spoilt_file_is_compiled_again_and_replaced(hits, tmp_path, ending, spoil):
    hits()
    [file] = tmp_path.rglob(f"*.{ending}")
    file.write_bytes(spoil(file.read_bytes()))
    assert [hits(), hits()] == [0, 1]


@pytest.mark.parametrize(("warm", "expected"), [(True, [1, 1]), (False, [0, 1])])
def test_a_read_only_installation_uses_its_cache_if_warm(
    hits, tmp_path, monkeypatch, warm, expected
):
    if warm:
        hits()
    # Root may write anywhere, so the system's answer is what changes.
    monkeypatch.setattr(os, "access", lambda path, _: "__pycache__" not in str(path))
    assert [hits(), hits()] == expected
    [file] = tmp_path.rglob("*.nbc")
    assert file.relative_to(tmp_path).parts[0] == ("__pycache__" if warm else "home")


@pytest.mark.parametrize(
    ("locators", "folder"), [("", "chosen"), ("InTreeCacheLocator", "__pycache__")]
)
def test_numbas_settings_choose_the_folder(hits, tmp_path, monkeypatch, locators, folder):
    if locators and not hasattr(numba.core.caching, locators):
        pytest.skip("this Numba has no setting for its locators")
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "chosen"))
    monkeypatch.setattr(numba.config, "CACHE_LOCATOR_CLASSES", locators)
    assert [hits(), hits()] == [0, 1]
    assert [file.relative_to(tmp_path).parts[0] for file in tmp_path.rglob("*.nbc")] == [folder]


def test_a_hook_that_goes_missing_in_mid_compilation_is_done_without(hits, monkeypatch):
    monkeypatch.setattr(compiler, "_relink", lambda module, *_: module.gone)
    assert [hits(), hits()] == [0, 1]
