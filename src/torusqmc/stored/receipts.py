"""Receipts of what the independent checker passed. Each names the bytes that the checker read."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path

from torusqmc import checker
from torusqmc.errors import TorusError
from torusqmc.files import (
    Document,
    certificate_kind,
    digest,
    digest_of,
    parse_document,
    read_bytes,
    read_document,
    write_document,
)


@contextmanager
def checking() -> Iterator[None]:
    """Turn the checker's refusal into the package's own error."""
    try:
        yield
    except checker.Refusal as refusal:
        raise TorusError(f"the checker refuses: {refusal}") from refusal


def replayed_shards(receipts: list[Path]) -> set[str]:
    """Return the digests of the shards that these receipts say were replayed."""
    return {read_document(path, "replay")["shard"] for path in receipts}


def write_verdict(path: Path, verdict: checker.Verdict) -> None:
    """Write the receipt of a certificate."""
    write_document(path, "verdict", asdict(verdict))


def read_verified(certificate: Path, verdict: Path, results: Path) -> Document:
    """Read a certificate, if the checker passed it and its point file as they are now."""
    data = read_bytes(certificate)
    stored = parse_document(data, certificate, certificate_kind(certificate))
    read_document(verdict, "verdict", certificate=digest_of(data), points=digest(results / stored["points"]))
    return stored
