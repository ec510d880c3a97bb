"""Write a certificate and its point file, as docs/certificates.md specifies them."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.exact.cell import Witness
from torusqmc.files import Document, write_document, write_text
from torusqmc.symmetry import lattice_generator

POINT_DIGITS = 30
POINT_ROUNDING = mpq(1, 2 * 10**POINT_DIGITS)


def write_certificate(
    candidate: Witness, gamma: mpq, claims: Document, results: Path, output: Path, points: Path
) -> None:
    """Write both files. What `claims` leaves out is not claimed."""
    rows = (
        ",".join(_decimal(mpq(value, candidate.denominator)) for value in point)
        for point in zip(candidate.x, candidate.y, strict=True)
    )
    write_text(points, "\n".join(["x,y", *rows, ""]))
    unclaimed: Document = dict.fromkeys(
        ["wce2_lower", "convexity", "coordinate_error", "kappa", "floor", "plan"]
    )
    unclaimed |= {"every_gamma": False, "undecided": [], "shards": [], "witnesses": [], "rivals": []}
    content = {
        "n": len(candidate.permutation),
        "gamma": str(gamma),
        **claims,
        **{key: value for key, value in unclaimed.items() if key not in claims},
        "lattice_generator": lattice_generator(candidate.permutation) if candidate.is_grid() else None,
        "points": points.relative_to(results).as_posix(),
        "candidate": candidate.to_document(),
    }
    write_document(output, "certificate", content)


def _decimal(coordinate: mpq) -> str:
    whole, digits = divmod(int((coordinate + POINT_ROUNDING) * 10**POINT_DIGITS // 1), 10**POINT_DIGITS)
    return f"{whole}.{digits:0{POINT_DIGITS}d}"
