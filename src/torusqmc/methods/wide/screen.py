"""The constants of a wide search's screen (Lemma 14)."""

from dataclasses import dataclass

from gmpy2 import mpq

from torusqmc.errors import TorusError

_MAX_SIZE = 64  # the screen is shown not to overflow up to here


def has_screen(n: int, reach: mpq) -> bool:
    """Tell whether Lemma 14 applies. Other searches do without a screen."""
    return bool(n <= _MAX_SIZE and _weight(reach) >= 1)


@dataclass(frozen=True)
class Descent:
    """The C and K of Lemma 14."""

    weight: int
    level: int

    @classmethod
    def of(cls, n: int, reach: mpq, level: mpq) -> "Descent":
        if not (has_screen(n, reach) and _weight(reach) <= 192 and 0 <= level <= 1):
            raise TorusError("the size, reach or level of the screen is out of range")
        constant = mpq(n, 64) - mpq(n * n, 576) - mpq(1, 144)
        return cls(_weight(reach), -int((32 * n) ** 2 * (constant - level) // 1))


def _weight(reach: mpq) -> int:
    return int(1536 * (1 / reach - mpq(1, 24)) // 1)
