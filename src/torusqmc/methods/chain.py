"""The chain of stages that every method is made of, and the files between them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum, auto

from torusqmc.model.case import Case
from torusqmc.model.limits import MAX_CONVEX_GAMMA


class File(StrEnum):
    """A kind of file. `torusqmc.pipeline.layout` says where each lies."""

    INCUMBENT = auto()
    GOOD_CLASSES = auto()
    FLOOR = auto()
    PLAN = auto()
    SHARD = auto()
    REPLAY = auto()
    SHORTLIST = auto()
    WITNESSES = auto()
    SELECTION = auto()
    EXCLUSION = auto()
    CERTIFICATE = auto()
    POINTS = auto()
    VERDICT = auto()
    INTERVALS = auto()
    INTERVAL_WITNESSES = auto()
    INTERVAL_VERDICT = auto()
    COQ_SOURCE = auto()
    COQ_RECEIPT = auto()
    ENTRY = auto()


@dataclass(frozen=True)
class Stage:
    """What one rule does for a method. Of the files in `reads`, it gets those that its method writes."""

    reads: tuple[File, ...]
    writes: tuple[File, ...]
    part: str | None = None  # the method's own share of the work, as `module:function`
    takes: Callable[[Case], bool] = lambda case: True  # of its method's cases


EVIDENCE = File.FLOOR, File.PLAN, File.SHARD
_CELLS = File.WITNESSES, File.SELECTION, File.EXCLUSION

CHAIN = {
    "incumbent": Stage((), (File.INCUMBENT,)),
    "anneal": Stage((), (File.GOOD_CLASSES,)),
    "floor": Stage((), (File.FLOOR,)),
    "plan": Stage((File.FLOOR, File.INCUMBENT), (File.PLAN,)),
    "enumerate": Stage((File.PLAN,), (File.SHARD,)),
    "merge": Stage((File.PLAN, File.SHARD), (File.SHORTLIST,)),
    "minimize": Stage((File.SHORTLIST,), (File.WITNESSES,)),
    "select": Stage((File.WITNESSES,), (File.SELECTION,)),
    "exclude": Stage((File.WITNESSES, File.SELECTION), (File.EXCLUSION,)),
    "certify": Stage((File.SHORTLIST, *EVIDENCE, *_CELLS), (File.CERTIFICATE, File.POINTS)),
    "best_known": Stage((File.GOOD_CLASSES, File.FLOOR), (File.CERTIFICATE, File.POINTS)),
    "replay": Stage(EVIDENCE, (File.REPLAY,)),
    "verify": Stage((File.CERTIFICATE, File.POINTS, *EVIDENCE, File.WITNESSES, File.REPLAY), (File.VERDICT,)),
    "intervals": Stage((File.SHORTLIST, *EVIDENCE), (File.INTERVALS, File.INTERVAL_WITNESSES)),
    "verify_intervals": Stage(
        (File.INTERVALS, File.INTERVAL_WITNESSES, *EVIDENCE, File.REPLAY), (File.INTERVAL_VERDICT,)
    ),
    "verify_in_coq": Stage(
        (File.CERTIFICATE, File.FLOOR, File.PLAN, File.WITNESSES),
        (File.COQ_SOURCE, File.COQ_RECEIPT),
        takes=lambda case: case.space.gamma <= MAX_CONVEX_GAMMA,
    ),
    "export": Stage((File.CERTIFICATE, *EVIDENCE, File.REPLAY), (File.ENTRY,)),
}
# The stages that need no part of a method that searches cells.
THROUGH_CELLS = "merge", "minimize", "select", "exclude", "replay", "verify"


def stages(*shared: str, **parts: str) -> dict[str, Stage]:
    """Return links of the chain: those that are the same for all methods, and those with a part of their own.

    A part is given from the folder of the methods, as in `plan="cube.plan:pruned_plan"`.
    """
    own = {rule: replace(CHAIN[rule], part=in_methods(part)) for rule, part in parts.items()}
    return {rule: CHAIN[rule] for rule in shared} | own


def reading(rule: str, part: str, *reads: File) -> dict[str, Stage]:
    """Return one link, with other files to read than usual."""
    return {rule: Stage(reads, CHAIN[rule].writes, in_methods(part))}


def in_methods(part: str) -> str:
    """Return the full name of a part."""
    return f"{__package__}.{part}"
