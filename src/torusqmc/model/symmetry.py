"""The torus symmetries acting on permutations, and rank-1 lattices."""

from collections.abc import Iterator, Sequence
from math import gcd, isqrt

Permutation = tuple[int, ...]


def inverse(permutation: Sequence[int]) -> Permutation:
    """Return the permutation of the same set with its axes swapped."""
    return tuple(sorted(range(len(permutation)), key=permutation.__getitem__))


def images(permutation: Sequence[int]) -> Iterator[Permutation]:
    """Yield the 8N members of the class that start with 0, with repeats if it has symmetries."""
    n = len(permutation)
    for swapped in (tuple(permutation), inverse(permutation)):
        for ranks in (swapped, swapped[::-1]):
            for start in range(n):
                shifted = ranks[start:] + ranks[:start]
                for sign in (1, -1):
                    yield tuple(sign * (rank - shifted[0]) % n for rank in shifted)


def least_member(permutation: Sequence[int]) -> Permutation:
    """Return the lexicographically least member of the class, which is its name.

    >>> least_member((0, 3, 6, 2, 5, 1, 4))
    (0, 2, 4, 6, 1, 3, 5)
    """
    return min(images([int(rank) for rank in permutation]))


def lattice(n: int, generator: int) -> Permutation:
    """Return the permutation of the rank-1 lattice (i/N, i·generator/N)."""
    return tuple(i * generator % n for i in range(n))


def lattice_generators(n: int) -> list[int]:
    """Return the generators up to N/2, which give every rank-1 lattice up to reflection."""
    return [g for g in range(1, max(1, n // 2) + 1) if gcd(g, n) == 1]


def lattice_generator(permutation: Sequence[int]) -> int | None:
    """Return g if this is the permutation of the rank-1 lattice with generator g (1 for N = 1)."""
    n = len(permutation)
    generator = int(permutation[1]) if n > 1 else 1
    return generator if tuple(permutation) == lattice(n, generator) else None


def is_fibonacci(n: int) -> bool:
    """Tell whether N is a Fibonacci number."""
    return any(isqrt(square) ** 2 == square for square in (5 * n * n + 4, 5 * n * n - 4))


def format_permutation(permutation: Sequence[int]) -> str:
    """Return the ranks separated by spaces."""
    return " ".join(map(str, permutation))


def format_cell(ranks: Sequence[int], n: int) -> str:
    """Return the ranks on each further axis, with a slash between two axes."""
    return " / ".join(format_permutation(ranks[start : start + n]) for start in range(0, len(ranks), n))
