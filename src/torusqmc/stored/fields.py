"""How the records spell what JSON has no type for."""

from dataclasses import dataclass, field

from gmpy2 import mpq

from torusqmc.files import Document, Reference


def as_text(value: mpq | None) -> str | None:
    """Spell a rational that may be absent."""
    return None if value is None else str(value)


def as_rational(text: str | None) -> mpq | None:
    """Invert `as_text`."""
    return None if text is None else mpq(text)


def if_present(**fields: object) -> Document:
    """Return the keys that a file has only where they apply."""
    return {key: value for key, value in fields.items() if value is not None}


def dimension_key(dimension: int) -> Document:
    """Return the key `dimension`, which the files of a search leave out where it is 2."""
    return {} if dimension == 2 else {"dimension": dimension}


@dataclass(frozen=True)
class Evidence:
    """The files that a claim rests on."""

    floor: Reference | None = None
    plan: Reference | None = None
    shards: list[Reference] = field(default_factory=list)

    @classmethod
    def from_document(cls, stored: Document) -> "Evidence":
        return cls(stored["floor"], stored["plan"], stored["shards"])

    def to_document(self) -> Document:
        return {"floor": self.floor, "plan": self.plan, "shards": self.shards}

    @property
    def references(self) -> list[Reference]:
        return [named for named in (self.floor, self.plan, *self.shards) if named]
