"""What every workflow script shares: its command line, its errors, its progress and its cost."""

import argparse
import inspect
import logging
import resource
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta
from pathlib import Path
from typing import TypeVar, get_args, get_origin

from torusqmc.errors import TorusError
from torusqmc.model.space import Space

RESULTS = Path("results")
Item = TypeVar("Item")


def run(step: Callable[..., None]) -> None:
    """Call `step` with one command-line option for each of its parameters, typed by its annotation."""
    parser = argparse.ArgumentParser(description=step.__globals__["__doc__"])
    for name, parameter in inspect.signature(step, eval_str=True).parameters.items():
        option, kind = "--" + name.replace("_", "-"), parameter.annotation
        if get_origin(kind) is list:
            parser.add_argument(option, type=get_args(kind)[0], nargs="*", default=[])
        elif parameter.default is None:  # `X | None`: the option may be absent, or have no value
            parser.add_argument(option, type=get_args(kind)[0], nargs="?")
        else:
            parser.add_argument(option, type=Space.from_name if kind is Space else kind, required=True)
    _log_progress()
    start_up = time.process_time()
    try:
        step(**vars(parser.parse_args()))
    except TorusError as error:
        sys.exit(f"error: {error}")
    except MemoryError:
        sys.exit("error: out of memory")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    work = time.process_time() - start_up
    print(f"cost: {work:.3f} core-seconds after {start_up:.3f} of start-up, peak memory {peak / 1e6:.0f} MB")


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
