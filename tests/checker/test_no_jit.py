"""With Numba's compiler switched off, the replay is refused in one line and all else works."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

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
