"""The `summary` check: each row says what its certificate says."""

from collections.abc import Collection
from fractions import Fraction
from pathlib import Path

from ..formats.answer import Answer
from ..formats.certificate import Certificate, Claim
from ..formats.files import inside
from ..formats.limits import CONVEX_GAMMA
from ..formats.shapes import DECIMAL, spell, spell_axes
from ..formats.tables import SUMMARY, TableRow, parse_summary
from ..methods.table import method_with
from ..refusal import checking, need
from .certificate import read_certificate
from .enclosure import check_order
from .formal import MAX_DISTANCE, check_formal
from .measures import measure_of

END_TOLERANCE = Fraction(1, 10**25)
WCE_TOLERANCE = Fraction(1, 10**14)
MAX_SPELLED_DIMENSION = 3
MEASURE_COLUMNS = {"measure", "discrepancy", "levels"}
OPTIMA_COLUMNS = {"optimal_among", "optimal_classes"}


def check_summary(root: Path, text: str, *, verified: Collection[str] | None = None) -> None:
    r"""Run the check `summary` alone. The certificates that the rows name are read, not verified.

    Parameters
    ----------
    root : Path
        The results folder.
    text : str
        The content of `tables/summary.csv`, with rows of any space.
    verified : collection of str, optional
        The SHA-256s of the certificates that have passed, as in `Verdict.certificate`. If it is given, a row
        whose certificate has other bytes is refused.

    Returns
    -------
    None
        Every row says what its certificate says.

    Raises
    ------
    Refusal
        At the first row that does not, or whose mark `formal` does not hold, or if the table is malformed.

    Examples
    --------
    >>> from pathlib import Path
    >>> from torusqmc.checker import Refusal
    >>> try:
    ...     check_summary(Path("results"), "n,gamma,status\n5,6,proved\n5,6,best-known\n")
    ... except Refusal as refusal:
    ...     print(refusal.cause)
    an N and γ have two rows in one space
    """
    with checking("summary", root / SUMMARY):
        for row in parse_summary(text):
            check_row(root, row, verified)


def check_row(root: Path, row: TableRow, verified: Collection[str] | None) -> None:
    """`summary`: compare a row with the certificate that it names."""
    name = row["certificate"]
    certificate = read_certificate(inside(root, name))
    need(certificate.root == root.resolve(), "a certificate belongs to another results folder")
    if verified is not None:
        need(certificate.sha256 in verified, f"the row's certificate {name} was not verified as it is now")
    left_out = columns_left_out(certificate.claim.answer, row)
    for column, text in exact_columns(certificate).items():
        need(column in left_out or row[column] == text, f"the column {column} disagrees with {name}")
    for column, agrees in rounded_columns(certificate.claim, row).items():
        need(agrees, f"the column {column} disagrees with {name}")
    check_order(certificate.claim.answer)
    check_mark(certificate, row)


def columns_left_out(answer: Answer, row: TableRow) -> set[str]:
    """Return the groups of columns that a row lacks as a whole, and that its certificate can do without."""
    left_out = set()
    if lacks_measure(answer, row):
        left_out |= MEASURE_COLUMNS
    if not answer.optima and not row.keys() & OPTIMA_COLUMNS:
        left_out |= OPTIMA_COLUMNS
    return left_out


def lacks_measure(answer: Answer, row: TableRow) -> bool:
    """Say whether a row of the torus is of an older summary, which has none of the measure's columns."""
    return not answer.candidate.is_design and not row.keys() & MEASURE_COLUMNS


def check_mark(certificate: Certificate, row: TableRow) -> None:
    """`summary`: the columns `formal` and `formal_distance`, which older summaries lack."""
    mark = row.get("formal", "")
    need(mark in ("true", ""), "the column formal is neither true nor empty")
    if mark == "":
        need(row.get("formal_distance", "") == "", "the column formal_distance is not empty without the mark")
        return
    need(method_with(certificate.claim.keys).in_coq, "Coq does not check this method", "formal")
    need(certificate.claim.answer.status == "proved", "Coq checks only what is proved", "formal")
    need(certificate.claim.answer.space.gamma <= CONVEX_GAMMA, "Coq checks no gamma above 6", "formal")
    distance = check_formal(certificate)
    if "formal_distance" in row:
        stated = DECIMAL.read(row["formal_distance"], "formal_distance")
        need(distance <= stated <= MAX_DISTANCE, "the column formal_distance is under e, or above 1e-20")


def exact_columns(certificate: Certificate) -> TableRow:
    """`summary`: return the text of each column that can have only one."""
    answer = certificate.claim.answer
    is_spelled = answer.space.dimension <= MAX_SPELLED_DIMENSION
    measure = measure_of(answer.space)
    return {
        "n": str(answer.n),
        "dimension": str(answer.space.dimension),
        "smoothness": str(answer.space.smoothness),
        "gamma": answer.space.spelled_weights,
        "measure": "" if measure is None else measure.name,
        "levels": answer.space.spelled_levels,
        "status": answer.status,
        "optimal_among": method_with(certificate.claim.keys).wording.among,
        "optimal_classes": str(len(answer.optima)) if answer.optima else "",
        "method": certificate.claim.keys.method,
        "points": certificate.points,
        "wce2_exact": str(answer.wce2_upper) if answer.wce2_lower == answer.wce2_upper else "",
        "lattice_generator": spell(answer.lattice_generator or ()),
        "permutation": spell_axes(answer.candidate.sigma, answer.n) if is_spelled else "",
        "every_gamma": "true" if answer.every_gamma else "",
        "undecided_with": "; ".join(spell_axes(sigma, answer.n) for sigma in answer.undecided),
    }


def rounded_columns(claim: Claim, row: TableRow) -> dict[str, bool]:
    """`summary`: say for each rounded column whether it is close, and errs on the safe side."""

    def number(column: str) -> Fraction:
        return DECIMAL.read(row[column], column)

    lower = claim.answer.wce2_lower
    upper = claim.answer.wce2_upper
    agrees = {}
    agrees["wce2_upper"] = 0 <= number("wce2_upper") - upper <= END_TOLERANCE * upper
    agrees["wce"] = is_root(number("wce"), upper)
    if not lacks_measure(claim.answer, row):
        agrees["discrepancy"] = discrepancy_agrees(claim.answer, row["discrepancy"])

    if lower is None:
        agrees["wce2_lower"] = row["wce2_lower"] == ""
    else:
        agrees["wce2_lower"] = 0 <= lower - number("wce2_lower") <= END_TOLERANCE * abs(lower)

    if claim.coordinate_error is None:
        agrees["coordinate_error"] = row["coordinate_error"] == ""
    else:
        agrees["coordinate_error"] = number("coordinate_error") >= claim.coordinate_error

    if lower is None or claim.answer.status != "best-known":
        agrees["gap"] = row["gap"] == ""
    else:
        agrees["gap"] = number("gap") >= 0 and (1 + number("gap")) ** 2 * lower >= upper
    return agrees


def discrepancy_agrees(answer: Answer, text: str) -> bool:
    """`summary`: say whether the column `discrepancy` is the measure's value, or empty if there is none."""
    measure = measure_of(answer.space)
    if measure is None:
        return text == ""
    square = answer.wce2_upper * measure.axis_factor**answer.space.dimension
    return is_root(DECIMAL.read(text, "discrepancy"), square)


def is_root(root: Fraction, square: Fraction) -> bool:
    """Say whether a positive number has this square, within the tolerance."""
    return root > 0 and abs(root**2 - square) <= WCE_TOLERANCE * square
