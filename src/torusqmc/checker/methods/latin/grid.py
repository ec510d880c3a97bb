"""Lemma 31: the method `grid`. A proof of the plane has met the best periodic Latin designs already."""

from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from ...checks.enclosure import Finding
from ...checks.evidence import Exhibits, shortlist
from ...formats.answer import Answer
from ...formats.certificate import Claim
from ...formats.entry import Entry
from ...formats.files import REFERENCE
from ...formats.keys import DESIGNS, PLANE, Keys, check_no_neighbourhood
from ...formats.limits import MAX_TREE_N
from ...formats.shapes import RATIONAL, Between, Exactly, Permutation, PermutationOf, spell
from ...formats.space import PERIODIC, Space
from ...refusal import Refusal, checking, given, need
from ..method import Borrowing, Method, is_the_minimiser
from ..walk.cover import check_cover_once
from ..walk.grid_sums import q_table
from ..walk.replay import PRUNED_WALK
from ..walk.screens import check_screen
from ..walk.threshold import SIXTH, check_nu
from .designs import finding_of_best, sigma_of, square_images, wording_with

OTHER_ENTRY = "`grid` needs a `pruned` or a `lattice` entry of the plane"


def check_kernel(space: Space) -> None:
    """`format`: Lemma 31 holds for this kernel."""
    is_periodic = space.kernel == PERIODIC
    need(is_periodic and space.has_one_weight, "`grid` needs the periodic kernel and one gamma", "format")


def prove(claim: Claim, exhibits: Exhibits) -> Finding:
    """Lemma 31.1: run `threshold`, `screen`, `cover`, `optima` and this method's `enclosure`."""
    sigma = sigma_of(claim.answer)
    energy = grid_energy(sigma, q_table(len(sigma)))
    search = given(exhibits.search, "a plan")
    tree = PRUNED_WALK.read_tree(search.plan)
    pruning = given(tree.pruning, "a floor")
    check_threshold(energy, pruning.threshold)
    check_nu(pruning.floor.claim.nu, SIXTH)
    check_screen(pruning.screen, pruning.floor.claim, energy)
    check_cover_once(tree, exhibits.memo)
    check_optima(claim.answer.optima, shortlist(search), sigma)
    return finding_of_best(claim.answer)


def serve_from_search(answer: Answer, entry: Entry) -> Finding:
    """Lemma 31.2: check the library's answer, with the entry's classes as the shortlist."""
    need(entry.keys.method == GRID.keys.plan_method, OTHER_ENTRY, "format")
    need(answer.n == entry.n, "the entry is for another N", "format")
    sigma = sigma_of(answer)
    energy = grid_energy(sigma, q_table(len(sigma)))
    check_threshold(energy, given(entry.threshold, "a threshold"))
    need(energy <= entry.level, "the candidate's grid energy is above the entry's level", "level")
    check_optima(answer.optima, entry.classes, sigma)
    return finding_of_best(answer)


def serve_from_lattice(answer: Answer, entry: Claim) -> Finding:
    """Lemma 31.3: check the library's answer, with the lattice's class as the shortlist."""
    need(entry.keys.family == PLANE and entry.keys.method == "lattice", OTHER_ENTRY, "format")
    need(answer.n == entry.answer.n, "the entry is for another N", "format")
    check_optima(answer.optima, [least_shifted(entry.answer.candidate.sigma)], sigma_of(answer))
    return finding_of_best(answer)


def check_threshold(energy: Fraction, threshold: Fraction) -> None:
    """`threshold`: the search has left out no class that is as good as the candidate."""
    need(energy <= threshold, "the candidate's grid energy is above the threshold", "threshold")


def check_optima(optima: tuple[Permutation, ...], classes: Iterable[Permutation], sigma: Permutation) -> None:
    """`optima`: none of these classes beats σ. The optima are those that tie, and σ lies in one of them."""
    with checking("optima"):
        q = q_table(len(sigma))
        energy = grid_energy(sigma, q)
        ties = []
        for rival in classes:
            its_energy = grid_energy(rival, q)
            if its_energy < energy:
                raise Refusal("optima", f"the candidate is worse than the class ({spell(rival)})")
            if its_energy == energy:
                ties.append(rival)
        need(optima == tuple(ties), "the optima are not the classes that tie with the candidate")
        need(least_shifted(sigma) in optima, "the candidate's class is not among the optima")


def grid_energy(sigma: Permutation, q: np.ndarray) -> Fraction:
    """Lemma 2: return L, which no shift changes. N ≤ 2¹⁰ and |q| ≤ N², so no sum is past N⁶ ≤ 2⁶⁰."""
    n = len(sigma)
    grid_sum = int((q * q[np.ix_(sigma, sigma)]).sum())
    return Fraction(grid_sum + n * n, 144 * n**4)


def least_shifted(sigma: Permutation) -> Permutation:
    """Return the least of σ's 8N images: those of the square, each with any point shifted to the origin."""
    n = len(sigma)
    least = []
    for image in square_images(sigma):
        twice = np.array(image + image, np.int16)  # N ≤ 2¹⁰
        shifts = np.array([twice[start : start + n] for start in range(n)])
        from_zero = (shifts - shifts[:, :1]) % n
        first = min(from_zero.astype(">u2"), key=bytes)  # with the high byte first, bytes keep the order
        least.append(tuple(first.tolist()))
    return min(least)


GRID = Method(
    keys=Keys(
        family=DESIGNS,
        method="grid",
        n=Between(1, MAX_TREE_N),
        status=Exactly("proved"),
        coordinate_error=RATIONAL,
        searches=True,
        borrowed_search="pruned",
        optimum=PermutationOf,
        floor=REFERENCE,
        check_space=check_kernel,
        check_own_keys=check_no_neighbourhood,
    ),
    wording=wording_with("the symmetries of the square and cyclic shifts of the levels"),
    prove=prove,
    check_coordinates=is_the_minimiser,
    replayer=PRUNED_WALK.replayer,
    borrowing=Borrowing(from_catalog=serve_from_search, from_certificate=serve_from_lattice),
)
