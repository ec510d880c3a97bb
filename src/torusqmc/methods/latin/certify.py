"""From the classes that a search has left to the certificate of a Latin design (Lemmas 28 and 31)."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from gmpy2 import mpq

from torusqmc.discrepancy.energy import exact_square
from torusqmc.errors import TorusError
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.model.design import Design
from torusqmc.model.grid import grid_energy
from torusqmc.model.space import Space
from torusqmc.model.symmetry import Permutation
from torusqmc.stored.certificate import Certificate, coordinate_error
from torusqmc.stored.shards import Shortlist


def from_strips(inputs: Inputs) -> Certificate:
    """The shortlist holds the optimal classes and no others."""
    shortlist = Shortlist.read(inputs.one(File.SHORTLIST))
    _, evidence = shortlist.search(inputs.results)
    if not (optima := list(map(tuple, shortlist.classes()))):
        raise _too_narrow(inputs.case.n)
    return replace(latin_certificate(inputs.case.space, "latin", optima), evidence=evidence)


def from_the_plane(inputs: Inputs) -> Certificate:
    """The optimal classes are those of the least grid energy on the plane's shortlist."""
    shortlist = Shortlist.read(inputs.one(File.SHORTLIST))
    plan, evidence = shortlist.search(inputs.results)
    optima = least_on_the_grid(plan.n, shortlist.classes(), plan.threshold, plan.screen_level)
    return replace(latin_certificate(inputs.case.space, "grid", optima), evidence=evidence)


def least_on_the_grid(n: int, classes: Iterable[Sequence[int]], *limits: mpq | None) -> list[Permutation]:
    """Return the classes of the least grid energy, if the list is whole up to there, as the limits say."""
    energies = {tuple(each): grid_energy(each) for each in classes}
    least = min(energies.values(), default=None)
    if least is None or any(limit is not None and least > limit for limit in limits):
        raise _too_narrow(n)
    return [each for each, energy in energies.items() if energy == least]


def latin_certificate(space: Space, label: str, optima: list[Permutation]) -> Certificate:
    """Return the claim for the first of the optimal classes, with no evidence yet."""
    n = len(optima[0])
    design = Design(2 * n, range(1, 2 * n, 2), [2 * level + 1 for level in optima[0]])
    square = exact_square(design, space)
    return Certificate(
        space=space,
        candidate=design,
        method=label,
        status="proved",
        wce2_lower=square,
        wce2_upper=square,
        coordinate_error=coordinate_error(mpq(0)),
        optima=optima,
    )


def _too_narrow(n: int) -> TorusError:
    return TorusError(f"the search of N = {n} is too narrow for the best Latin design: nothing is proved")
