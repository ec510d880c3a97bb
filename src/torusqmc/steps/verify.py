"""Run the independent checker inside the workflow, and leave receipts of what passed."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from torusqmc import checker
from torusqmc.errors import TorusError
from torusqmc.files import digest, read_document, write_document


@contextmanager
def checking() -> Iterator[None]:
    """Turn the checker's refusal into the error that stops a job."""
    try:
        yield
    except checker.Refusal as refusal:
        raise TorusError(f"the checker refuses: {refusal}") from refusal


def replay(plan: Path, shard: Path, results: Path, output: Path) -> None:
    """Replay one shard with the checker's own search."""
    replayed = digest(shard)
    with checking():
        checker.replay_shard(results, plan, shard)
    write_document(output, "replay", {"shard": replayed})
    print(f"replayed {shard}")


def verify(certificate: Path, points: Path, replays: list[Path], output: Path) -> None:
    """Check one certificate, but for the shards that have been replayed already."""
    checked = {"certificate": digest(certificate), "points": digest(points)}
    replayed = {read_document(path, "replay")["shard"] for path in replays}
    with checking():
        theorem = checker.verify_certificate(certificate, replayed=replayed)
    write_document(output, "verdict", checked | {"theorem": theorem})
    print(theorem)
