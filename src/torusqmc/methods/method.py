"""What a method is. Its value names its code and does not import it, so that the table loads at once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import eq

from torusqmc.floors.cross import cross_size
from torusqmc.methods.chain import File, Stage
from torusqmc.model.case import Case
from torusqmc.model.space import Space

SHORT_JOB = 2  # minutes for a job of seconds, which may have to compile first
MARGIN = 3  # a job asks for this many times the minutes that it was measured to take
HEURISTIC = "heuristic"


@dataclass(frozen=True)
class Cost:
    """What a case asks of a machine. The plan's estimate takes over where a search is divided."""

    shards: int = 1  # unless the config chooses
    is_divisible: bool = True  # else it may not
    is_quick: bool = True  # in one shard, no stage takes a minute
    cell_minutes: int = SHORT_JOB  # for a stage that goes through the shortlist, if it is not quick
    floor_core_hours: float = 0
    floor_megabytes: int = 500
    plan_megabytes: int = 500
    heuristic_minutes: float = 0  # at an effort of 1
    divides_cells: bool = False  # the shortlist is as much work as the search, so it gets as many shards
    least_core_hours: float = 0  # what the search is known to take, before any plan


def tight_floor_cost(n: int, width: int, slowdown: float = 1) -> Cost:
    """Each step factorises a dense matrix of the unknowns. Fitted to docs/reference/performance.md."""
    unknowns = cross_size(n, width)
    seconds = slowdown * (1 + 1.8e-6 * unknowns**2 + 4e-10 * unknowns**3)
    return Cost(
        is_quick=seconds < 60,
        cell_minutes=SHORT_JOB + n // 200,
        floor_core_hours=seconds / 3600,
        floor_megabytes=400 + 9 * unknowns**2 // 10**6,
    )


def shards_by_size(n: int, largest_sizes: Mapping[int, int]) -> int:
    """Look a count of shards up, in a table of the largest N for each. A job costs a second."""
    return next(count for largest, count in largest_sizes.items() if n <= largest)


def _no_folder(case: Case) -> str:
    return ""


def _itself(case: Case) -> Case:
    return case


def _no_space(case: Case) -> None:
    return None


@dataclass(frozen=True, eq=False)
class Method:
    """One way to answer a case: a method of proof, or the heuristic with the floor that it has there."""

    label: str  # in plans, certificates and the summary
    mode: str  # the config's `method` under which it runs, or HEURISTIC; also its folder under results/
    scope: str  # the cases that it takes, in words
    takes: Callable[[Case], bool]
    reach: Fraction  # the γ that a folder stands for if it names none, and up to which `every_gamma` holds
    stages: Mapping[str, Stage]  # by rule
    cost: Callable[[Case], Cost]
    checks: tuple[str, ...]  # its folders or modules among the checker's methods
    # The case that a search is made for, and its entry exported for, if a case asks for one; and whether the
    # search or entry of one space serves another.
    searched_as: Callable[[Case], Case] = _itself
    serves: Callable[[Space, Space], bool] = eq
    joins_searches: bool = False  # of the searches that one config asks for, only the widest is made
    certifies_its_range: bool = False  # each certificate holds at all γ in reach, and so is an interval too
    # The folders of such a case's search and of its floor. Cases with the same folder share that work.
    search_folder: Callable[[Case], str] = _no_folder
    floor_folder: Callable[[Case], str] = _no_folder
    # The catalogue: the parts that answer from an entry, and for a set that was found on the spot.
    answer: str | None = None
    found: str | None = None
    # Another space than a case's own, whose first proof of that size `answer` takes for its entry.
    rests_on: Callable[[Case], Space | None] = _no_space
    has_shipped_floors: bool = False  # so `found` solves for none

    @property
    def proves(self) -> bool:
        return self.mode != HEURISTIC

    @cached_property
    def files(self) -> frozenset[File]:
        """The kinds of file that it writes."""
        return frozenset(kind for stage in self.stages.values() for kind in stage.writes)

    def reads(self, rule: str) -> list[File]:
        """Return the kinds of file that one of its stages reads."""
        return [kind for kind in self.stages[rule].reads if kind in self.files]
