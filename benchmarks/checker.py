"""The checker against an older one, in processor time.

    python benchmarks/checker.py OLD RESULTS [--plan PLAN --shard SHARD] [--rounds 5]

OLD is a checkout of the older release, and RESULTS a results folder. A plan and one of its shards, of any
results folder, add a longer replay. The two checkers take turns, and the best round of each counts.
"""

import argparse
import contextlib
import importlib
import io
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path

NEW = Path(__file__).parent.parent
SHORTEST_ROUND = 0.2  # seconds

# Starting Numba costs both checkers the same, and is left out.
LOAD = """
import importlib, time, numba
numba.njit("i8(i8)")(lambda x: x)
checker = importlib.import_module("{name}")
start = time.process_time()
checker.load_replay() if hasattr(checker, "load_replay") else importlib.import_module("{name}.replay")
print(time.process_time() - start)
"""


class Checker:
    """A copy of one checker. It imports nothing else of its package, so it runs under any name."""

    def __init__(self, checkout: Path, name: str, folder: Path) -> None:
        source = checkout / "src" / "torusqmc" / "checker"
        shutil.copytree(source, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
        self.name = name
        self.folder = folder
        self.package = importlib.import_module(name)

    def load_seconds(self, *, cached: bool) -> float:
        """Time a fresh process as it loads the replay."""
        cache = self.folder / f"cache of {self.name}"
        if not cached:
            shutil.rmtree(cache, ignore_errors=True)
        environment = {**os.environ, "TORUSQMC_CACHE": str(cache), "NUMBA_CACHE_DIR": str(cache)}
        command = [sys.executable, "-c", LOAD.format(name=self.name)]
        return float(subprocess.check_output(command, cwd=self.folder, env=environment))

    def floor(self, path: Path) -> None:
        n = json.loads(path.read_text())["n"]
        floor = self.package.floor
        if hasattr(floor, "check_floor"):
            floor.check_floor(floor.read_floor(self.package.files.pin(path), n))
        else:
            floor.Floor(path, n).check()

    def witnesses(self, tables: list[Path]) -> None:
        for path in tables:
            with path.open() as stream:
                header = json.loads(stream.readline())
            n = header["n"]
            gamma = Fraction(header["gamma"])
            if hasattr(self.package, "exclusion"):
                bounds = self.package.exclusion.table_bounds([self.package.files.pin(path)], n, gamma)
            else:
                bounds = self.package.certificate.bounds(argparse.Namespace(n=n, gamma=gamma), path)
            list(bounds)

    def replay(self, plan: Path, shards: list[Path]) -> None:
        root = plan.parents[2]  # a plan is METHOD/nNNN/plan.json
        for shard in shards:
            self.package.replay_shard(root, plan, shard)

    def verify(self, results: Path) -> None:
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            if self.package.run(results) != 0:
                sys.exit(f"{self.name} refuses {results}")


def seconds(task: Callable[[Checker], None], checker: Checker) -> float:
    """Time a task, repeating a short one."""
    start = time.process_time()
    count = 0
    while count == 0 or time.process_time() - start < SHORTEST_ROUND:
        task(checker)
        count += 1
    return (time.process_time() - start) / count


def compare(name: str, measure: Callable[[Checker], float], checkers: list[Checker], rounds: int) -> None:
    times = [[measure(checker) for checker in checkers] for _ in range(rounds)]
    old, new = map(min, zip(*times, strict=True))
    print(f"| {name} | {old:.4f} | {new:.4f} | {new / old:.2f} |", flush=True)


def tasks(results: Path, plan: Path | None, shard: Path | None) -> dict[str, Callable[[Checker], None]]:
    """Choose what to time: the checks of the folder's largest N, the whole folder, and the extra shard."""
    largest = max(results.glob("*/n*/plan.json"), key=lambda path: path.parent.name)
    folder = largest.parent
    shards = sorted(folder.glob("shards/*.jsonl"))
    tables = sorted(folder.glob("gamma*/witnesses/*.jsonl"))
    chosen: dict[str, Callable[[Checker], None]] = {
        f"replay, {folder.name}": partial(Checker.replay, plan=largest, shards=shards),
        f"witnesses, {folder.name}": partial(Checker.witnesses, tables=tables),
        "the whole folder": partial(Checker.verify, results=results),
    }
    if plan and shard:
        chosen[f"replay, {plan.parent.name} {shard.stem}"] = partial(
            Checker.replay, plan=plan, shards=[shard]
        )
    for each in filter(None, [largest, plan]):
        if (floor := each.with_name("floor.json")).exists():
            chosen[f"floor, {each.parent.name}"] = partial(Checker.floor, path=floor)
    return chosen


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("old", type=Path)
    parser.add_argument("results", type=Path)
    parser.add_argument("--plan", type=lambda text: Path(text).resolve())
    parser.add_argument("--shard", type=Path)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    if (arguments.plan is None) != (arguments.shard is None):
        parser.error("--plan and --shard go together")

    with tempfile.TemporaryDirectory() as name:
        os.environ["TORUSQMC_CACHE"] = name
        sys.path.insert(0, name)
        old = Checker(arguments.old, "old_checker", Path(name))
        new = Checker(NEW, "new_checker", Path(name))
        print("| core-seconds | old | new | new / old |\n| --- | --- | --- | --- |")
        for title, task in tasks(arguments.results.resolve(), arguments.plan, arguments.shard).items():
            compare(title, partial(seconds, task), [old, new], max(2, arguments.rounds))  # the first compiles
        compare("compiling", partial(Checker.load_seconds, cached=False), [old, new], arguments.rounds)
        compare(
            "loading from the cache", partial(Checker.load_seconds, cached=True), [old, new], arguments.rounds
        )


if __name__ == "__main__":
    main()
