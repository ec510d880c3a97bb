"""The measures of docs/theory/designs.md: the names under which some spaces' wce is a discrepancy."""

from dataclasses import dataclass
from fractions import Fraction

from ..formats.space import Space


@dataclass(frozen=True)
class Measure:
    """A discrepancy, whose square in dimension d is wce² times `axis_factor` to the power d."""

    name: str
    kernel: str
    gamma: str = ""  # as a space spells it
    axis_factor: Fraction = Fraction(1)


MEASURES = (
    Measure("periodic-L2", "periodic", gamma="6", axis_factor=Fraction(1, 3)),
    Measure("WD", "periodic", gamma="3/2", axis_factor=Fraction(4, 3)),
    Measure("CD", "centered"),
    Measure("MD", "mixture"),
    Measure("L2-star", "star"),
    Measure("extreme-L2", "extreme"),
)


def measure_of(space: Space) -> Measure | None:
    """Return the measure that has this space's kernel and weight, if there is one."""
    for measure in MEASURES:
        if (
            space.smoothness == 1
            and space.kernel == measure.kernel
            and space.spelled_weights == measure.gamma
        ):
            return measure
    return None
