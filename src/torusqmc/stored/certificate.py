"""Write a certificate and its point file, as docs/certificates.md specifies them."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.cells.verdict import Verdict
from torusqmc.discrepancy.energy import exact_square
from torusqmc.files import Document, write_document, write_text
from torusqmc.model.decimals import decimal_up, root_up
from torusqmc.model.limits import SMOOTH_REACH
from torusqmc.model.space import Space, axis_names
from torusqmc.model.witness import Witness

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
        "every_gamma": gamma == 6 and exact_grid_optimum and candidate.dimension == 2,
        "undecided": [list(permutation) for permutation in verdict.undecided],
    }


def lattice_claims(lattice: Witness, space: Space, reach: mpq, radius: mpq) -> Document:
    """Return what Lemma 25 claims at smoothness 2."""
    return {
        "method": "lattice",
        "status": "proved",
        **exact_claims(lattice, space),
        "coordinate_error": str(mpq(decimal_up(POINT_ROUNDING, 2))),
        "every_gamma": reach >= SMOOTH_REACH,
        "reach": str(reach),
        "radius": str(radius),
    }


def exact_claims(optimum: Witness, space: Space) -> Document:
    """Return both ends of the enclosure, for a set that is exactly optimal."""
    return dict.fromkeys(["wce2_lower", "wce2_upper"], str(exact_square(optimum, space)))


def certificate_content(candidate: Witness, space: Space, claims: Document) -> Document:
    """Return a certificate but for its point file. What `claims` leaves out is not claimed."""
    unclaimed: Document = dict.fromkeys(["convexity", "coordinate_error", "kappa", "floor", "plan"])
    unclaimed |= {"every_gamma": False, "undecided": [], "shards": [], "witnesses": [], "rivals": []}
    generators = candidate.generators()
    return {
        "n": candidate.n,
        **({"gamma": space.gamma_text} if space.is_plane else space.to_document()),
        **claims,
        **{key: value for key, value in unclaimed.items() if key not in claims},
        "lattice_generator": generators[1] if generators and space.dimension == 2 else generators,
        "candidate": candidate.to_document(),
    }


def write_certificate(
    candidate: Witness, space: Space, claims: Document, results: Path, output: Path, points: Path
) -> None:
    """Write the certificate and the point file."""
    rows = (
        ",".join(_decimal(mpq(value, candidate.denominator)) for value in point)
        for point in zip(*candidate.axes, strict=True)
    )
    write_text(points, "\n".join([",".join(axis_names(space.dimension)), *rows, ""]))
    content = certificate_content(candidate, space, claims)
    content["points"] = points.relative_to(results).as_posix()
    write_document(output, "certificate" if space.is_plane else "space-certificate", content)


def _decimal(coordinate: mpq) -> str:
    whole, digits = divmod(int((coordinate + POINT_ROUNDING) * 10**POINT_DIGITS // 1), 10**POINT_DIGITS)
    return f"{whole}.{digits:0{POINT_DIGITS}d}"
