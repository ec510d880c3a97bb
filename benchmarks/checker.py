"""The checker against an older one, in processor time.

    python benchmarks/checker.py OLD RESULTS [--replay ROOT PLAN SHARD]... [--rounds 5]

OLD is a checkout of the older release, and RESULTS a results folder. Each `--replay` adds a shard, with its
plan and its results folder. The two checkers take turns, and the best round of each counts.
"""

import argparse
import contextlib
import io
import multiprocessing
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

NEW = Path(__file__).parent.parent


def process_of(checkout: Path) -> ProcessPoolExecutor:
    """Start a process for one checker. In a shared one, Numba would confuse their records of one name."""
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), prefer, (checkout,))


def prefer(checkout: Path) -> None:
    sys.path.insert(0, str(checkout.resolve() / "src"))


def seconds(name: str, *arguments: Path, **options: bool) -> float:
    """Time one of the checker's public functions."""
    from torusqmc import checker

    start = time.process_time()
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        result = getattr(checker, name)(*arguments, **options)
    if result == 1:
        sys.exit(f"{checker.__file__} refuses {arguments[0]}")
    return time.process_time() - start


def compare(
    title: str,
    both: list[ProcessPoolExecutor],
    rounds: int,
    name: str,
    *arguments: Path,
    **options: bool,
) -> None:
    times = [
        [process.submit(seconds, name, *arguments, **options).result() for process in both]
        for _ in range(rounds)
    ]
    old, new = map(min, zip(*times, strict=True))
    print(f"| {title} | {old:.3f} | {new:.3f} | {new / old:.2f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("old", type=Path)
    parser.add_argument("results", type=Path)
    parser.add_argument("--replay", type=Path, nargs=3, action="append", default=[])
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    rounds = max(2, arguments.rounds)  # the first may compile

    with process_of(arguments.old) as old, process_of(NEW) as new:
        print("| core-seconds | old | new | new / old |\n| --- | --- | --- | --- |")
        compare("loading the replay, once", [old, new], 1, "load_replay")
        for root, plan, shard in arguments.replay:
            title = f"replay, {shard.relative_to(root)}"
            compare(title, [old, new], rounds, "replay_shard", root, plan, shard)
        compare("the folder", [old, new], rounds, "run", arguments.results)
        compare("the folder, without the replay", [old, new], rounds, "run", arguments.results, replay=False)


if __name__ == "__main__":
    main()
