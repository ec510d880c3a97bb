"""The entries of the catalogue: what ships for a search, for a case, or as a bound for every size."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.files import Document, Reference, document_text, fields_of, parse_document
from torusqmc.floors.floor import FloorBound
from torusqmc.floors.gap import SplineBound
from torusqmc.model.case import Case
from torusqmc.model.limits import MAX_CONVEX_GAMMA
from torusqmc.model.space import Space
from torusqmc.model.symmetry import Permutation
from torusqmc.stored.certificate import KINDS, Certificate
from torusqmc.stored.fields import Evidence, as_rational, as_text, if_present


@dataclass(frozen=True)
class Classes:
    """The classes of the plane that hold the best set at every γ of a range. The format is `catalog`."""

    case: Case  # at the largest γ of the range
    method: str
    status: str
    floor: FloorBound | None
    level: mpq
    classes: list[Permutation]
    evidence: Evidence
    threshold: mpq | None = None
    seed: int | None = None
    effort: float | None = None

    def text(self, config: str) -> str:
        reach = self.case.space.gamma
        content = {
            "config": config,
            "n": self.case.n,
            "method": self.method,
            "status": self.status,
            "floor": self.floor and {"nu": str(self.floor.nu), "bound": str(self.floor.bound)},
            **if_present(reach=None if reach == MAX_CONVEX_GAMMA else str(reach)),
            **({"threshold": as_text(self.threshold)} if self.evidence.plan else {}),
            **if_present(seed=self.seed, effort=self.effort),
            "level": str(self.level),
            "classes": self.classes,
            "evidence": self.evidence.to_document(),
        }
        return document_text("catalog", content)

    @classmethod
    def from_document(cls, stored: Document) -> "Classes":
        n, floor = stored["n"], stored["floor"]
        return cls(
            case=Case(n, Space.of(mpq(stored.get("reach", MAX_CONVEX_GAMMA)))),
            method=stored["method"],
            status=stored["status"],
            floor=floor and FloorBound(n, mpq(floor["nu"]), mpq(floor["bound"])),
            level=mpq(stored["level"]),
            classes=list(map(tuple, stored["classes"])),
            evidence=Evidence.from_document(stored["evidence"]),
            threshold=as_rational(stored.get("threshold")),
            seed=stored.get("seed"),
            effort=stored.get("effort"),
        )


@dataclass(frozen=True)
class Entry:
    """An entry for one N: its bytes, which go to the checker, and what they say."""

    data: bytes
    config: str
    content: Classes | Certificate

    @classmethod
    def parse(cls, data: bytes, path: Path) -> "Entry":
        stored = parse_document(data, path, ("catalog", *KINDS))
        with fields_of(path):
            if stored["format"] == "torusqmc-catalog":
                return cls(data, stored["config"], Classes.from_document(stored))
            return cls(data, stored["config"], Certificate.parse(data, path))

    @property
    def floor(self) -> FloorBound | None:
        """What a list of classes claims of every set of its size."""
        return self.content.floor if isinstance(self.content, Classes) else None

    @property
    def classes(self) -> Classes:
        if not isinstance(self.content, Classes):
            raise TorusError(f"the entry of {self.content.case} lists no classes")
        return self.content

    @property
    def certificate(self) -> Certificate:
        if not isinstance(self.content, Certificate):
            raise TorusError(f"the entry of {self.content.case} is no certificate")
        return self.content


@dataclass(frozen=True)
class Bound:
    """An entry that bounds every size of the plane, from the floor of one (Lemma 16)."""

    data: bytes
    n: int
    claim: SplineBound
    floor: Reference

    @classmethod
    def of(cls, n: int, claim: SplineBound, floor: Reference, config: str) -> "Bound":
        numbers = {"nu": str(claim.nu), "mean": str(claim.mean), "origin": str(claim.origin)}
        text = document_text("bound", {"config": config, "n": n, **numbers, "floor": floor})
        return cls(text.encode(), n, claim, floor)

    @classmethod
    def parse(cls, data: bytes, path: Path) -> "Bound":
        stored = parse_document(data, path, "bound")
        with fields_of(path):
            claim = SplineBound(*(mpq(stored[key]) for key in ("nu", "mean", "origin")))
            return cls(data, stored["n"], claim, stored["floor"])


# Of N: each shipped entry that may bound the sets of N points in the plane, with what it claims of them.
ShippedFloors = Callable[[int], list[tuple[bytes, FloorBound]]]
