"""Write a certificate and its point file, as docs/certificates.md specifies them."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.exact.decimals import decimal_up, root_up
from torusqmc.exact.verdict import Verdict
from torusqmc.exact.witness import Witness
from torusqmc.files import Document, write_document, write_text
from torusqmc.symmetry import lattice_generator

POINT_DIGITS = 30
POINT_ROUNDING = mpq(1, 2 * 10**POINT_DIGITS)


def proved_claims(candidate: Witness, verdict: Verdict, gamma: mpq) -> Document:
    """Return what a verdict claims, under the certificate's keys."""
    exact_grid_optimum = not verdict.undecided and verdict.squared_distance == 0 and candidate.is_grid()
    return {
        "status": verdict.status,
        "wce2_lower": str(verdict.wce2_lower),
        "wce2_upper": str(verdict.wce2_upper),
        "convexity": verdict.convexity and str(verdict.convexity),
        "coordinate_error": str(mpq(decimal_up(root_up(verdict.squared_distance) + POINT_ROUNDING, 2))),
        "every_gamma": gamma == 6 and exact_grid_optimum,
        "undecided": [list(permutation) for permutation in verdict.undecided],
    }


def certificate_content(candidate: Witness, gamma: mpq, claims: Document) -> Document:
    """Return a certificate but for its point file. What `claims` leaves out is not claimed."""
    unclaimed: Document = dict.fromkeys(["convexity", "coordinate_error", "kappa", "floor", "plan"])
    unclaimed |= {"every_gamma": False, "undecided": [], "shards": [], "witnesses": [], "rivals": []}
    return {
        "n": len(candidate.permutation),
        "gamma": str(gamma),
        **claims,
        **{key: value for key, value in unclaimed.items() if key not in claims},
        "lattice_generator": lattice_generator(candidate.permutation) if candidate.is_grid() else None,
        "candidate": candidate.to_document(),
    }


def write_certificate(
    candidate: Witness, gamma: mpq, claims: Document, results: Path, output: Path, points: Path
) -> None:
    """Write the certificate and the point file."""
    rows = (
        ",".join(_decimal(mpq(value, candidate.denominator)) for value in point)
        for point in zip(candidate.x, candidate.y, strict=True)
    )
    write_text(points, "\n".join(["x,y", *rows, ""]))
    content = certificate_content(candidate, gamma, claims)
    content["points"] = points.relative_to(results).as_posix()
    write_document(output, "certificate", content)


def _decimal(coordinate: mpq) -> str:
    whole, digits = divmod(int((coordinate + POINT_ROUNDING) * 10**POINT_DIGITS // 1), 10**POINT_DIGITS)
    return f"{whole}.{digits:0{POINT_DIGITS}d}"
