"""The end of every search: the choice of a witness that is no worse, exactly, than the baseline."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from gmpy2 import mpq

from torusqmc.model.witness import Witness


class Finalist(NamedTuple):
    """A set with rational coordinates. Its witness and its exact value may be costly, so they wait."""

    energy: float | mpq
    witness: Callable[[], Witness]
    exact_value: Callable[[], mpq | Fraction]  # rises with the error

    @classmethod
    def exactly(cls, witness: Witness, energy: mpq) -> "Finalist":
        return cls(energy, lambda: witness, lambda: energy)

    @classmethod
    def only(cls, witness: Witness) -> "Finalist":
        """Return a finalist that has no rival, and so needs no value."""
        return cls.exactly(witness, mpq(0))


class Finalists(NamedTuple):
    """The set that a search promises to match, and the roundings of its best set, the coarsest first."""

    baseline: Finalist
    roundings: Sequence[Finalist] = ()
    noise: float = 0  # energies this close tie
    sure_gain: float = 0  # a larger difference of energies needs no exact check


def finish(finalists: Finalists) -> Witness:
    """Return the best finalist. A tie goes to the baseline, and then to the coarser rounding."""
    baseline, roundings, noise, sure_gain = finalists
    if not roundings:
        return baseline.witness()
    best = roundings[0]
    for finer in roundings[1:]:
        if finer.energy + noise < best.energy:
            best = finer
    gain = baseline.energy - best.energy
    if gain > noise and (gain > sure_gain or best.exact_value() < baseline.exact_value()):
        return best.witness()
    return baseline.witness()
