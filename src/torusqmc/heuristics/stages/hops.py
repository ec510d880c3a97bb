"""A walk from one local minimum to another."""

from collections.abc import Callable, Iterable
from typing import Protocol, TypeVar

from torusqmc.heuristics.run import Run


class _HasEnergy(Protocol):
    @property
    def energy(self) -> float: ...


Minimum = TypeVar("Minimum", bound=_HasEnergy)


def hop(
    run: Run,
    current: Minimum,
    steps: Iterable[Callable[[Minimum], Minimum]],
    allowed_rise: Callable[[], float],
    limit: int,
) -> None:
    """Take steps that kick and polish, and accept each by Metropolis's rule on the polished energy."""
    for step in steps:
        if run.spent >= limit:
            return
        found = step(current)
        if found.energy < current.energy + allowed_rise():
            current = found
