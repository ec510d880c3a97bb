"""The library and the commands that serve and score need nothing that Windows lacks."""

import subprocess
import sys

AS_ON_WINDOWS = """
import os, sys
for name in ("fcntl", "resource", "pwd", "grp", "termios"):
    sys.modules[name] = None
for name in ("fork", "getuid", "sched_getaffinity"):
    vars(os).pop(name, None)
os.fsync = lambda descriptor: os.write(descriptor, b"")  # it fails unless the handle may write

import torusqmc
from torusqmc.cli import main

assert torusqmc.wce(torusqmc.OptimalEngine(5, rng=1).random(5)) > 0
assert torusqmc.optimal_points(37, 6).status == "best-known"
for name in ("set.csv", "set.npy", "set.json"):
    assert main(["points", "7", "-o", name]) == main(["score", name]) == 0
assert main(["plot", "set.csv"]) == 0
"""


def test_the_library_and_the_commands_run_without_posix(tmp_path):
    script = f"import os; os.chdir({str(tmp_path)!r})\n{AS_ON_WINDOWS}"
    start = "import torusqmc; "  # before the folder changes, in case the path to it is relative
    done = subprocess.run([sys.executable, "-c", start + script], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert {path.name for path in tmp_path.iterdir()} == {"set.csv", "set.npy", "set.json", "set.png"}


def test_decoding_needs_no_numpy():
    script = "import sys, torusqmc.pointfiles.decoding; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
