"""Kernels: when they compile, what they say, and how their cache fails."""

import importlib
import io
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numba.core import event
from numba.core.errors import TypingError

from torusqmc import jit

INLINED = """
from numba.extending import register_jitable

@register_jitable
def offset():
    return 1
"""
KERNELS = """
from pathlib import Path
import inlined
from inlined import offset
from torusqmc.jit import kernel

@kernel("i8(i8[::1])", Path(inlined.__file__))
def first(values):
    return values[0] + offset()

@kernel("i8(i8[::1])", Path(inlined.__file__))
def doubled(values):
    return 2 * first(values)
"""
VALUES = np.array([20], np.int64)


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def imported(tmp_path, monkeypatch):
    """Return a function that imports the kernels afresh, as a new process would."""
    (tmp_path / "inlined.py").write_text(INLINED)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("TORUSQMC_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(jit, "_declared", [])

    def forget():
        jit._say_once.cache_clear()
        for name in ("inlined", "kernels"):
            sys.modules.pop(name, None)

    def fresh(source=KERNELS):
        forget()
        (tmp_path / "kernels.py").write_text(source)
        importlib.invalidate_caches()
        return importlib.import_module("kernels")

    yield fresh
    forget()


def compiled_by(action):
    with event.install_recorder("numba:compile") as recorder:
        action()
    return {each.data["dispatcher"].py_func.__name__ for _, each in recorder.buffer} & {"first", "doubled"}


def test_a_kernel_compiles_at_its_first_use_and_then_comes_from_the_cache(imported, tmp_path):
    assert compiled_by(imported) == set()
    assert compiled_by(lambda: imported().first(VALUES)) == {"first"}
    assert compiled_by(lambda: imported().doubled(VALUES)) == {"doubled"}
    assert compiled_by(lambda: imported().doubled(VALUES)) == set()
    assert imported().doubled(values=VALUES) == 42
    assert len(list((tmp_path / "cache").rglob("*.nbc"))) == len(list(tmp_path.rglob("*.nbc"))) == 2


def test_load_kernels_leaves_nothing_to_do(imported, tmp_path, monkeypatch):
    kernels = imported()
    assert compiled_by(jit.load_kernels) == {"first", "doubled"}
    monkeypatch.setenv("TORUSQMC_CACHE", str(tmp_path / "another"))
    assert (kernels.first(VALUES), kernels.doubled(VALUES)) == (21, 42)
    assert not (tmp_path / "another").exists()


def test_the_signature_holds_for_python_and_for_kernels(imported):
    kernels = imported(KERNELS.replace("first(values)\n", "first(values[::2])\n"))
    with pytest.raises(TypeError, match="No matching definition"):
        kernels.first(VALUES.astype(np.int32))
    with pytest.raises(TypingError, match="first"):
        kernels.doubled(VALUES)


def test_an_edit_to_an_inlined_file_counts_from_the_next_import(imported, tmp_path):
    kernels = imported()
    (tmp_path / "inlined.py").write_text(INLINED.replace("return 1", "return 2"))
    assert kernels.doubled(VALUES) == 42
    assert imported().doubled(VALUES) == 44


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_is_made_again(imported, tmp_path, pattern):
    imported().first(VALUES)
    (stored,) = tmp_path.rglob(pattern)
    stored.write_bytes(stored.read_bytes()[:40])
    assert imported().first(VALUES) == 21
    assert compiled_by(lambda: imported().first(VALUES)) == set()


def test_it_works_where_the_cache_cannot_be_written(imported, tmp_path):
    (tmp_path / "cache").write_text("a file, not a folder")
    assert imported().doubled(VALUES) == 42
    assert not list(tmp_path.rglob("*.nbc"))


def test_only_a_terminal_is_told_and_only_once_and_only_of_a_compilation(imported, monkeypatch):
    def said(stream, source):
        monkeypatch.setattr(sys, "stderr", stream)
        imported(source).doubled(VALUES)
        return stream.getvalue()

    assert re.fullmatch(r"torusqmc: compiling [^\n]*\n", said(Terminal(), KERNELS))
    assert said(Terminal(), KERNELS) == ""
    assert said(io.StringIO(), KERNELS + "# edited") == ""


WITHOUT_COMPILING = """
import pkgutil
import torusqmc
from torusqmc import TorusError, jit, optimal_points, wce
from torusqmc.methods.walk.enumerate import enumerate_classes
from torusqmc.methods.walk.rules import build_rules

for module in pkgutil.walk_packages(torusqmc.__path__, "torusqmc."):
    if module.name.split(".")[1] in ("heuristics", "methods"):
        __import__(module.name)
jit.load_kernels()
print(optimal_points(13).status, optimal_points(100).status, optimal_points(8, dimension=3).status)
print(len(torusqmc.OptimalEngine(2000).random(2000)), wce([0, 0.5], smoothness=2, squared=True, exact=True))
for needs_a_kernel in (
    lambda: optimal_points(40, 12),
    lambda: optimal_points(20, dimension=4),
    lambda: enumerate_classes(build_rules(5, None)),
):
    try:
        needs_a_kernel()
    except TorusError as error:
        print(error)
"""


def test_with_compiling_turned_off_a_call_works_or_says_why(tmp_path):
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1", "TORUSQMC_CACHE": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", WITHOUT_COMPILING], env=environment, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.splitlines() == [
        "proved best-known proved",
        "2000 1/11520",
        *["this needs compiled code, which NUMBA_DISABLE_JIT turns off: unset it"] * 3,
    ]


def test_no_private_name_of_numba_is_used():
    package = Path(jit.__file__).parent
    private = r"_nrt|forceinline|numba\.(config|cpython|misc|np|core\.)|numba\.core import (?!event\n)"
    sources = [path for path in package.rglob("*.py") if path.relative_to(package).parts[0] != "checker"]
    assert [path.name for path in sources if re.search(private, path.read_text(encoding="utf-8"))] == []
