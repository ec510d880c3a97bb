"""Errors in the reduction by symmetry, Section 3.2."""

from itertools import permutations
from math import factorial

from torusqmc.model.symmetry import Permutation, images, inverse, least_member
from torusqmc.paper.burnside import count_classes
from torusqmc.paper.errata.formulas import Checks, gaps, name, over, show
from torusqmc.paper.printed import printed_rows
from torusqmc.paper.semicanonical import (
    MAX_LISTED_SIZE,
    count_reached_classes,
    is_normalized,
    is_semi_canonical,
    list_semi_canonical,
)


def lemma_1() -> Checks:
    """Some classes have no semi-canonical member."""
    yield all(count_reached_classes(n) == count_classes(n) for n in range(2, 7)), "none is lost for N = 2 … 6"
    for n in range(7, MAX_LISTED_SIZE + 1):
        reached, classes = count_reached_classes(n), count_classes(n)
        yield reached < classes, f"at N = {n} the lemma loses {classes - reached} of {classes:,} classes"
    lost = (0, 1, 4, 6, 3, 5, 2)
    for member in sorted(filter(is_normalized, set(images(lost)))):
        opposite = inverse(member)
        yield (
            member > opposite,
            f"{name(member)} meets (i) to (iii), but its inverse {name(opposite)} is smaller",
        )
        yield not is_normalized(opposite), "and that inverse does not meet (i) to (iii)"
    yield not any(map(is_semi_canonical, images(lost))), f"no member of the class of {name(lost)} is left"


def condition_iv() -> Checks:
    """Condition (iv) must allow σ = σ⁻¹."""
    for n in range(2, 9):
        listed = list(list_semi_canonical(n))
        strict, printed = sum(p < inverse(p) for p in listed), printed_rows()[n].semi_canonical
        yield (
            strict < len(listed) == printed,
            f"N = {n}: < gives {strict}, ≤ gives {len(listed)}, printed {printed}",
        )


def shifts() -> Checks:
    """The printed operations on pairs (τ, σ) join cells that are not equivalent."""
    size, classes = len(_printed_orbit(4)), count_classes(4)
    yield (
        size == factorial(4) ** 2,
        f"at N = 4 the printed operations join {size} pairs, which is all of them",
    )
    yield classes > 1, f"under the torus symmetries there are {classes} classes"


def ranks() -> Checks:
    """D_σ reads σ as a sorting order, and Algorithm 1 reads it as ranks."""
    small = [p for n in range(2, 5) for p in list_semi_canonical(n)]
    yield all(p == inverse(p) for p in small), "for N ≤ 4 the readings agree on every semi-canonical σ"
    sigma = printed_rows()[5].permutations[0]
    start = over(5, *sigma)
    w = gaps(start, sigma)
    yield min(w) < 0, f"for σ = {name(sigma)} the start y = {show(start)} has w = {show(w)}: not in D_σ"
    yield min(gaps(start, inverse(sigma))) > 0, f"it is in the domain of σ⁻¹ = {name(inverse(sigma))}"
    yield least_member(sigma) == least_member(inverse(sigma)), "which is of the same class"


def _printed_orbit(n: int) -> set[tuple[Permutation, Permutation]]:
    """Return the orbit of (id, id). Operation 3 carries operations 1 and 2 over from τ to σ."""
    start = tuple(range(n))
    orbit, waiting = {(start, start)}, [(start, start)]
    while waiting:
        tau, sigma = waiting.pop()
        moved = {(tuple((value + 1) % n for value in tau), sigma), (tau[::-1], sigma), (sigma, tau)}
        moved |= {(tuple(pi[i] for i in tau), tuple(pi[i] for i in sigma)) for pi in permutations(range(n))}
        waiting += moved - orbit
        orbit |= moved
    return orbit
