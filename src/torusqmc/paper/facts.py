"""What the audit needs of one N. None of it depends on γ or on the search."""

from collections.abc import Iterable, Mapping
from math import gcd
from pathlib import Path

from gmpy2 import mpq

from torusqmc.cells.bound import evaluate
from torusqmc.files import Document, read_document
from torusqmc.model.limits import MAX_PROVED_SIZE
from torusqmc.model.symmetry import Permutation, lattice
from torusqmc.model.witness import Witness
from torusqmc.paper.burnside import count_classes
from torusqmc.paper.semicanonical import (
    MAX_COUNTED_SIZE,
    MAX_LISTED_SIZE,
    count_reached_classes,
    count_semi_canonical,
)

Facts = Mapping[int, Document]  # `size_facts` for each size of the config


def read_facts(paths: Iterable[Path]) -> Facts:
    """Return the stored facts by N."""
    return {facts["n"]: facts for facts in (read_document(path, "size-facts") for path in paths)}


def size_facts(n: int) -> Document:
    """Return the counts and the stationary lattices. An entry is None past its size limit."""
    classes = count_classes(n)
    generators = stationary = None
    if n <= MAX_PROVED_SIZE:
        generators = [g for g in range(1, max(2, n)) if gcd(g, n) == 1]
        stationary = [g for g in generators if is_stationary(lattice(n, g))]
    return {
        "n": n,
        "semi_canonical": count_semi_canonical(n) if n <= MAX_COUNTED_SIZE else None,
        "classes": classes,
        "classes_missed": classes - count_reached_classes(n) if n <= MAX_LISTED_SIZE else None,
        "generators": generators,
        "stationary": stationary,
    }


def is_stationary(permutation: Permutation) -> bool:
    """Tell whether the gradient at the grid set is zero for every γ. It is affine in 1/γ, so two decide."""
    evaluations = (evaluate(Witness.grid(permutation), mpq(gamma)) for gamma in (1, 6))
    return not any(any(found.gradient_x + found.gradient_y) for found in evaluations)
