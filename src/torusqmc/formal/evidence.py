"""What the checker in Coq is given: the records `floor_data` and `evidence`."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from gmpy2 import mpq

from torusqmc.model.witness import Witness


class Rules(Enum):
    """What prunes the search. The values are terms of the type `rules` in formal/Search.v."""

    VARIANCE = "false"
    VARIANCE_AND_PAIRS = "true"
    SHARED_OUT = "Shared_out"


@dataclass(frozen=True)
class FloorData:
    """A floor's spline as a mean and a combination of modes (formal/FloorCheck.v)."""

    nu: mpq
    scale: int
    mean: int
    cosines: Sequence[int]
    weights: Sequence[Sequence[int]]


@dataclass(frozen=True)
class Evidence:
    """The fields are those of formal/Checker.v."""

    floor: FloorData
    spread_bound: mpq
    row_bound: mpq
    grid_threshold: mpq
    use_pair_rule: Rules
    screen_weight: int
    screen_level: int
    best_ranks: Sequence[int]
    rivals: Sequence[Witness]
