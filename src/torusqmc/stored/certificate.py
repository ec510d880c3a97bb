"""A certificate and its point file. The library's answers are certificates too, with no files."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from gmpy2 import mpq

from torusqmc.files import (
    Document,
    Reference,
    document_text,
    fields_of,
    parse_document,
    read_bytes,
    write_text,
)
from torusqmc.model.case import Case
from torusqmc.model.decimals import decimal_up
from torusqmc.model.design import LATIN_DESIGNS, Design, candidate_from
from torusqmc.model.space import Space, axis_names
from torusqmc.model.symmetry import Permutation
from torusqmc.model.witness import Witness
from torusqmc.stored.fields import Evidence, as_rational, as_text, if_present

# The first is the plane's, and names no dimension or smoothness. The last has a design for its candidate.
KINDS = ("certificate", "space-certificate", "design-certificate")
POINT_DIGITS = 30
_POINT_ROUNDING = mpq(1, 2 * 10**POINT_DIGITS)


def coordinate_error(distance: mpq) -> mpq:
    """Bound how far the point file is from the optimum, if the candidate is within `distance` of it."""
    return mpq(decimal_up(distance + _POINT_ROUNDING, 2))


@dataclass(frozen=True)
class Certificate:
    """The fields are those of the specification. What is left at its default is not claimed."""

    space: Space
    candidate: Witness
    method: str
    status: str
    wce2_lower: mpq | None
    wce2_upper: mpq
    convexity: mpq | None = None
    coordinate_error: mpq | None = None
    kappa: mpq | None = None
    every_gamma: bool = False
    reach: mpq | None = None
    radius: mpq | None = None
    undecided: list[Permutation] = field(default_factory=list)
    rivals: list[Witness] = field(default_factory=list)
    evidence: Evidence = field(default_factory=Evidence)
    witnesses: list[Reference] = field(default_factory=list)
    points: str | None = None
    optima: list[Permutation] = field(default_factory=list)

    @property
    def case(self) -> Case:
        return Case(self.candidate.n, self.space)

    @property
    def optimal_among(self) -> str | None:
        """What a proof has compared the candidate with, if that is not all sets."""
        return LATIN_DESIGNS if self.optima else None

    @property
    def lattice_generator(self) -> int | list[int] | None:
        """g if the candidate is the lattice (i/N, ig/N), and in another dimension the generating vector."""
        generators = self.candidate.generators()
        return generators[1] if generators and len(generators) == 2 else generators

    def to_document(self) -> Document:
        return {
            "n": self.candidate.n,
            **self._format()[1],
            "method": self.method,
            "status": self.status,
            "wce2_lower": as_text(self.wce2_lower),
            "wce2_upper": str(self.wce2_upper),
            "convexity": as_text(self.convexity),
            "coordinate_error": as_text(self.coordinate_error),
            "every_gamma": self.every_gamma,
            **if_present(reach=as_text(self.reach), radius=as_text(self.radius)),
            **if_present(optima=list(map(list, self.optima)) or None),
            "undecided": [list(permutation) for permutation in self.undecided],
            **self.evidence.to_document(),
            "witnesses": self.witnesses,
            "rivals": [rival.to_document() for rival in self.rivals],
            "kappa": as_text(self.kappa),
            "lattice_generator": self.lattice_generator,
            "candidate": self.candidate.to_document(),
            "points": self.points,
        }

    def text(self, **notes: str) -> str:
        """Return the file, with any further keys that claim nothing."""
        return document_text(self._format()[0], self.to_document() | notes)

    def write(self, results: Path, path: Path, points: Path) -> None:
        """Write the certificate and the point file."""
        rows = (
            ",".join(_decimal(mpq(value, self.candidate.denominator)) for value in point)
            for point in zip(*self.candidate.axes, strict=True)
        )
        write_text(points, "\n".join([",".join(axis_names(self.space.dimension)), *rows, ""]))
        write_text(path, replace(self, points=points.relative_to(results).as_posix()).text())

    @classmethod
    def read(cls, path: Path) -> "Certificate":
        return cls.parse(read_bytes(path), path)

    @classmethod
    def parse(cls, data: bytes, path: Path) -> "Certificate":
        """Do as `read`, with the bytes that were read from `path`."""
        stored = parse_document(data, path, KINDS)
        with fields_of(path):
            return cls(
                space=Space.from_document(stored),
                candidate=candidate_from(stored["candidate"]),
                method=stored["method"],
                status=stored["status"],
                wce2_lower=as_rational(stored["wce2_lower"]),
                wce2_upper=mpq(stored["wce2_upper"]),
                convexity=as_rational(stored["convexity"]),
                coordinate_error=as_rational(stored["coordinate_error"]),
                kappa=as_rational(stored["kappa"]),
                every_gamma=stored["every_gamma"],
                reach=as_rational(stored.get("reach")),
                radius=as_rational(stored.get("radius")),
                undecided=list(map(tuple, stored["undecided"])),
                rivals=list(map(Witness.from_document, stored["rivals"])),
                evidence=Evidence.from_document(stored),
                witnesses=stored["witnesses"],
                points=stored["points"],
                optima=list(map(tuple, stored.get("optima", []))),
            )

    def _format(self) -> tuple[str, Document]:
        if isinstance(self.candidate, Design):
            return KINDS[2], self.space.to_document(every_trait=True)
        if self.space.is_plane:
            return KINDS[0], {"gamma": self.space.gamma_text}
        return KINDS[1], self.space.to_document()


def _decimal(coordinate: mpq) -> str:
    whole, digits = divmod(int((coordinate + _POINT_ROUNDING) * 10**POINT_DIGITS // 1), 10**POINT_DIGITS)
    return f"{whole}.{digits:0{POINT_DIGITS}d}"
