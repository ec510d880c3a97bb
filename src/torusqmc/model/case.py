"""A case: a number of points in a space."""

import re
from dataclasses import dataclass

from torusqmc.errors import TorusError
from torusqmc.model.space import LABEL_PATTERN, Space

_NAME = re.compile(rf"n(\d+)({LABEL_PATTERN})_gamma([\d_-]+)")


@dataclass(frozen=True, order=True)
class Case:
    """What one row of the summary, or one call of the library, is about."""

    n: int
    space: Space

    @classmethod
    def from_name(cls, name: str) -> "Case":
        """Invert `name`.

        >>> print(Case.from_name("n008_d3_gamma3_2"))
        N = 8 at gamma = 3/2 in dimension 3
        """
        if not (parts := _NAME.fullmatch(name)):
            raise TorusError(f"{name!r} is not the name of a case")
        return cls(int(parts[1]), Space.from_labels(parts[2], parts[3]))

    @property
    def name(self) -> str:
        """The stem of the case's files."""
        return f"n{self.n:03d}{self.space.label}_gamma{self.space.weights_label}"

    @property
    def is_latin(self) -> bool:
        """Whether each axis has N levels."""
        return set(self.space.levels) == {self.n}

    def family(self, symbol: str = "gamma") -> str:
        """Return its space in words that it shares with other sizes.

        >>> Case.from_name("n008_d3_centered_q8_gamma1").family()
        'for CD in dimension 3 on N levels'
        """
        words = self.space.in_words(symbol)
        return words.replace(f" on {self.n} levels", " on N levels") if self.is_latin else words

    def __str__(self) -> str:
        return f"N = {self.n} {self.space.in_words()}"
