"""What Coq is asked to prove: the record `claim` of formal/Statement.v."""

from dataclasses import dataclass

from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.stored.certificate import Certificate

# Coq proves uniqueness to within any distance that the evidence allows. Only a tiny one earns the mark.
MAX_DISTANCE = mpq(1, 10**20)


@dataclass(frozen=True)
class Claim:
    """No `n` points have wce² < `lower`, and the candidate has wce² ≤ `upper`.

    Every set with wce² ≤ `upper` is within `distance` of an image of the candidate.
    """

    n: int
    gamma: mpq
    lower: mpq
    upper: mpq
    distance: mpq
    denominator: int
    numerators: tuple[tuple[int, int], ...]
    every_gamma: bool

    @classmethod
    def of(cls, certificate: Certificate, distance: mpq) -> "Claim":
        """Take every number but the distance from the certificate."""
        candidate = certificate.candidate
        return cls(
            n=candidate.n,
            gamma=mpq(certificate.space.gamma),
            lower=certificate.wce2_lower,
            upper=certificate.wce2_upper,
            distance=distance,
            denominator=candidate.denominator,
            numerators=tuple(zip(*candidate.axes, strict=True)),
            every_gamma=certificate.every_gamma,
        )


def check_distance(claim: Claim) -> None:
    """Refuse the mark to a claim whose uniqueness says too little."""
    if not 0 <= claim.distance <= MAX_DISTANCE:
        raise TorusError(
            f"Coq's claim for N = {claim.n} at gamma = {claim.gamma} makes the optimum unique only to within "
            f"{float(claim.distance):.2g}, and its mark needs {float(MAX_DISTANCE):g}"
        )
