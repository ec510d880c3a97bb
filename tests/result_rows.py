"""Hand-built rows of a summary, for the tests of tables, figures and the report."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from torusqmc import wce
from torusqmc.model.space import Space
from torusqmc.model.symmetry import format_permutation, lattice
from torusqmc.stored.certificate import Certificate
from torusqmc.stored.summary import Result
from torusqmc.tables import read_csv

FROZEN = Path(__file__).parent / "stored" / "f40030d"


def points_of(n, generator):
    return [(Fraction(i, n), Fraction(rank, n)) for i, rank in enumerate(lattice(n, generator))]


def result(n, generator, gamma=1, status="proved", **changes):
    """The row of a lattice in the plane."""
    square = wce(points_of(n, generator), gamma=gamma, squared=True, exact=True)
    row = Result(
        n=n,
        space=Space.of(Fraction(gamma)),
        status=status,
        method="heuristic" if status == "best-known" else "pruned",
        wce=repr(float(square) ** 0.5),
        wce2_lower=square,
        wce2_upper=square,
        wce2_exact=square if status == "proved" else None,
        permutation=format_permutation(lattice(n, generator)),
        lattice_generator=str(generator),
        coordinate_error=Fraction("5.1e-31"),
        every_gamma=False,
        undecided_with=(),
        gap=None,
        points=f"points/n{n}.csv",
        certificate=f"certificates/n{n}.json",
        formal=False,
        formal_distance=None,
    )
    return replace(row, **changes)


def mixed_results():
    """Sizes differ between spaces and γ. N = 5 and 8 are both proved and not, and γ = 40 has no proof."""
    smooth = Space.of(Fraction(6), smoothness=2)
    return [
        result(5, 2, 6, every_gamma=True),
        result(5, 2, 6, space=smooth, method="lattice", every_gamma=True),
        result(5, 2, 6, "best-known", space=Space.of(Fraction(6), 3), lattice_generator="1 2 2"),
        result(5, 2, 40, "best-known"),
        result(7, 2, 6, "best-known", space=smooth),
        result(8, 3, 1),
        result(8, 3, 6, "best-known"),
        result(21, 8, 1),
    ]


def frozen_certificates(run):
    """Each certificate of a frozen run with its path, in the order of its summary."""
    paths = read_csv(FROZEN / run / "tables" / "summary.csv")["certificate"]
    return [(Certificate.read(FROZEN / run / path), Path(path)) for path in paths]
