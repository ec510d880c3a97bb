"""What every workflow script shares: its command line, its errors, its progress and its cost."""

import argparse
import inspect
import logging
import resource
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import timedelta
from pathlib import Path
from typing import Any, TypeVar, get_args, get_origin

from torusqmc.errors import TorusError
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs, load_part
from torusqmc.model.case import Case

Item = TypeVar("Item")


def results_of(path: Path) -> Path:
    """Return the results folder that a file of the workflow lies in. A module's prefix may have moved it."""
    for folder in path.parents:
        if folder.name == "results":
            return folder
    raise TorusError(f"{path} does not lie in a folder called results")


def run(step: Callable[..., None]) -> None:
    """Call `step` with one command-line option for each of its parameters, typed by its annotation.

    A stage of the chain takes `inputs`, and `part` if each method has code of its own for it.
    """
    parameters = inspect.signature(step, eval_str=True).parameters
    parser = _shared_options(step.__globals__["__doc__"])
    for name, parameter in parameters.items():
        option, kind = "--" + name.replace("_", "-"), parameter.annotation
        if get_origin(kind) is list:
            parser.add_argument(option, type=get_args(kind)[0], nargs="*", default=[])
        elif name not in ("inputs", "part"):
            parser.add_argument(option, type=kind, required=True)
    options = parser.parse_args()
    _log_progress()
    try:
        if "inputs" in parameters:
            options.inputs = _inputs(options.case, options.output, options.reads)
        if "part" in parameters:
            options.part = load_part(options.part)
        print("started")
        start_up = time.process_time()
        step(**{name: getattr(options, name) for name in parameters})
    except TorusError as error:
        sys.exit(f"error: {error}")
    except MemoryError:
        sys.exit("error: out of memory")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    work = time.process_time() - start_up
    print(f"cost: {work:.3f} core-seconds after {start_up:.3f} of start-up, peak memory {peak / 1e6:.0f} MB")


def warm_up(script: Mapping[str, Any], arguments: Sequence[str]) -> None:
    """Load what all jobs like this one need, before they are forked. A script may have a `warm_up` too."""
    options = _shared_options().parse_known_args(arguments)[0]
    if options.part:
        load_part(options.part)
    if "warm_up" in script:
        script["warm_up"](options.case)
    if jit := sys.modules.get("torusqmc.jit"):
        jit.load_kernels()


def _shared_options(description: str | None = None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, allow_abbrev=False)
    parser.add_argument("--code", help="a digest of the job's code, for Snakemake and the launcher")
    parser.add_argument("--case", type=Case.from_name)
    parser.add_argument("--part", help="the method's own code, as module:function")
    parser.add_argument("--reads", nargs="*", default=[], metavar="KIND=PATH")
    return parser


def _inputs(case: Case, output: Path, reads: list[str]) -> Inputs:
    files: dict[File, list[Path]] = {}
    for kind, _, path in (each.partition("=") for each in reads):
        files.setdefault(File(kind), []).append(Path(path))
    return Inputs(case, results_of(output), files)


def _log_progress() -> None:
    """Put what the package logs into the job's log at once, since the terminal shows its last line."""
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]
    package = logging.getLogger("torusqmc")
    package.addHandler(logging.StreamHandler(sys.stdout))
    package.setLevel(logging.INFO)


class Progress:
    """Print the share of `total` that is done and the time left, at most once in `interval` seconds."""

    def __init__(self, total: float, unit: str, interval: float = 5) -> None:
        self.total, self.unit, self.interval = total, unit, interval
        self.start = self.last_printed = time.monotonic()

    def __call__(self, done: int) -> None:
        now = time.monotonic()
        if now - self.last_printed < self.interval or done <= 0:
            return
        self.last_printed = now
        if done < self.total:
            left = timedelta(seconds=round((now - self.start) * (self.total / done - 1)))
            outlook = f"{done / self.total:.0%}, about {left} left"
        else:
            outlook = "past the estimate, time left unknown"
        print(f"{done:,} of about {self.total:,.0f} {self.unit}: {outlook}", flush=True)

    def counting(self, items: Iterable[Item]) -> Iterator[Item]:
        """Pass the items on, and report how many have gone by."""
        for done, item in enumerate(items):
            self(done)
            yield item
