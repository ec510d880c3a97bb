"""What Coq is asked to prove: the record `claim` of formal/Statement.v."""

from dataclasses import dataclass

from gmpy2 import mpq

from torusqmc.files import Document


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
    def of(cls, certificate: Document, distance: mpq) -> "Claim":
        """Take every number but the distance from the certificate."""
        candidate = certificate["candidate"]
        return cls(
            n=certificate["n"],
            gamma=mpq(certificate["gamma"]),
            lower=mpq(certificate["wce2_lower"]),
            upper=mpq(certificate["wce2_upper"]),
            distance=distance,
            denominator=candidate["denominator"],
            numerators=tuple(zip(candidate["x"], candidate["y"], strict=True)),
            every_gamma=certificate["every_gamma"],
        )


def is_in_scope(certificate: Document) -> bool:
    """Tell whether the checker in Coq handles this kind of certificate."""
    return bool(certificate["method"] == "pruned" and certificate["status"] == "proved")
