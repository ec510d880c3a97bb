"""The certificate that says which class is optimal on whole intervals of γ."""

from dataclasses import dataclass
from pathlib import Path

from torusqmc.files import Document, Reference, fields_of, parse_document, read_bytes, write_document
from torusqmc.stored.fields import Evidence

_COVER = ("knots", "further", "segments", "tail")


@dataclass(frozen=True)
class IntervalCertificate:
    """The fields are those of the specification."""

    n: int
    method: str
    evidence: Evidence
    witnesses: list[Reference]  # one table, at the largest γ
    cover: Document  # the knots, and what holds between them

    def write(self, path: Path) -> None:
        (table,) = self.witnesses
        files = {**self.evidence.to_document(), "witnesses": table}
        write_document(path, "intervals", {"n": self.n, "method": self.method, **files, **self.cover})

    @classmethod
    def read(cls, path: Path) -> "IntervalCertificate":
        return cls.parse(read_bytes(path), path)

    @classmethod
    def parse(cls, data: bytes, path: Path) -> "IntervalCertificate":
        """Do as `read`, with the bytes that were read from `path`."""
        stored = parse_document(data, path, "intervals")
        with fields_of(path):
            cover = {key: stored[key] for key in _COVER}
            return cls(
                stored["n"], stored["method"], Evidence.from_document(stored), [stored["witnesses"]], cover
            )
