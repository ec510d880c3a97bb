"""The `format` check on a certificate."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from .answer import Answer, read_answer
from .documents import is_of_kind, parse_document
from .evidence import TABLES, Evidence, read_evidence
from .files import Reference, digest, read_once
from .limits import MAX_N
from .refusal import checking
from .shapes import EMPTY_LIST, NULL, RATIONAL, TEXT, Between, OneOf
from .space_certificate import SpaceCertificate, parse_space_certificate


@dataclass(frozen=True)
class Certificate:
    """A `torusqmc-certificate` document."""

    path: Path
    sha256: str  # of the bytes that were parsed
    root: Path  # the results folder
    answer: Answer
    evidence: Evidence
    witnesses: tuple[Reference, ...]
    points: str
    coordinate_error: Fraction | None


AnyCertificate = Certificate | SpaceCertificate


def read_certificate(path: Path) -> AnyCertificate:
    """Read a certificate, and none of the files that it names."""
    return parse_certificate(path, read_once(path))


def parse_certificate(path: Path, content: bytes) -> AnyCertificate:
    """Parse the bytes that were read from a certificate's path."""
    with checking("format", path):
        if is_of_kind(content, "space-certificate"):
            return parse_space_certificate(path, results_folder(path), content)
        fields = parse_document(content, "certificate")
        method = fields.get("method", OneOf(tuple(MAX_N)))
        n = fields.get("n", Between(1, MAX_N[method]))
        evidence = read_evidence(fields, method)
        if method == "heuristic":
            fields.get("witnesses", EMPTY_LIST)
            coordinate_error = fields.get("coordinate_error", NULL)
        else:
            coordinate_error = fields.get("coordinate_error", RATIONAL)
        return Certificate(
            path=path,
            sha256=digest(content),
            root=results_folder(path),
            answer=read_answer(fields, n, method, has_floor=evidence.floor is not None),
            evidence=evidence,
            witnesses=fields.get("witnesses", TABLES),
            points=fields.get("points", TEXT),
            coordinate_error=coordinate_error,
        )


def results_folder(certificate: Path) -> Path:
    """Return the parent of the folder that holds a certificate."""
    return certificate.resolve().parent.parent
