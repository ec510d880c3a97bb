"""Compiling is announced on a terminal, leaves no file, and is refused in one line if it is switched off."""

import os
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from torusqmc.checker import compiler

FROZEN = Path(__file__).parents[1] / "stored/f40030d"


def without_jit(*arguments):
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    return subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, text=True)


@pytest.mark.parametrize("folder", ["plane", "cube"])
def test_the_replay_is_refused_in_one_line(folder):
    done = without_jit("-m", "torusqmc", "verify", FROZEN / folder)
    (line,) = (line for line in done.stderr.splitlines() if not line.startswith("["))
    assert done.returncode == 1 and not done.stdout
    assert "unset NUMBA_DISABLE_JIT, or use --no-replay" in line


@pytest.mark.parametrize("arguments", [[FROZEN / "plane", "--no-replay"], [FROZEN / "fibonacci"]])
def test_what_needs_no_replay_works(arguments):
    assert without_jit("-m", "torusqmc", "verify", *arguments).returncode == 0


def test_loading_leaves_the_refusal_to_the_first_replay():
    script = """
import pathlib, sys
from torusqmc import checker
checker.load_replay()
checker.load_replay(3)
root = pathlib.Path(sys.argv[1])
try:
    checker.replay_shard(root, root / "pruned/n005/plan.json", next(root.glob("pruned/n005/shards/*")))
except checker.Refusal as refusal:
    print(refusal.claim)
"""
    assert without_jit("-c", script, FROZEN / "plane").stdout == "replay\n"


@pytest.mark.parametrize("is_terminal", [True, False])
def test_compiling_is_announced_once_and_only_on_a_terminal(is_terminal, monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    compiler.announce.cache_clear()
    double = compiler.kernel(numba.int64)(lambda x: 2 * x)
    square = compiler.kernel(numba.int64)(lambda x: x * x)
    assert (double(5), square(5)) == (10, 25)
    assert capsys.readouterr().err.count("Compiling") == is_terminal


def test_loading_compiles_one_methods_replay_and_no_cache_is_read_or_written(tmp_path):
    script = """
import sys
from torusqmc import checker
def show():
    print("numba" in sys.modules, sum(name.endswith(("descent", "cube.replay")) for name in sys.modules))
checker.load_replay(method="lattice")
show()
checker.load_replay()
show()
checker.load_replay(method="wide")
show()
"""
    environment = os.environ | {"TORUSQMC_CACHE": str(tmp_path), "NUMBA_CACHE_DIR": str(tmp_path)}
    output = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert output.splitlines() == ["False 0", "True 0", "True 1"]
    assert not list(tmp_path.iterdir())
