"""The message that closes a successful run."""

from contextlib import suppress
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.files import follow
from torusqmc.stored.certificate import Certificate
from torusqmc.stored.interval_certificate import IntervalCertificate
from torusqmc.stored.seal import check_seal

_PLACES = ("report.html", "tables/summary.csv", "points", "best_known", "certificates", "figures", "logs")


def closing_message(results: Path) -> str:
    """Say what the summary holds, what it leaves out, and where the files are.

    Nothing is said to be proved unless every file is still the one that the checker passed.
    """
    try:
        sealed = check_seal(results, results / "tables" / "summary.csv")
    except TorusError as error:
        return f"error: {error}"
    lines = (results / "tables" / "summary.txt").read_text(encoding="utf-8").splitlines()
    lines += _omissions(results, sealed)
    present = ", ".join(place for place in _PLACES if (results / place).exists())
    return "\n".join([*lines, f"The files are in {results.resolve()}: {present}."])


def _omissions(results: Path, listed: set[Path]) -> list[str]:
    proofs, sets = (
        set(results.glob(f"{folder}/n*.json")) - listed for folder in ("certificates", "best_known")
    )
    counts = [_counted(len(proofs), "earlier proof"), _counted(len(sets), "earlier best-known set")]
    lines = []
    if any(counts):
        lines.append(
            f"This summary omits {' and '.join(filter(None, counts))}, from another config. "
            "To list everything, run one config with all the sizes and γ; finished steps are kept."
        )
    others = proofs | sets | set(results.glob("intervals/n*.json"))
    if broken := sorted(path for path in others if not _has_its_evidence(results, path)):
        lines.append(
            f"Of the earlier certificates, {len(broken)} can no longer be verified, since files that they "
            f"refer to were replaced or removed. The first is {broken[0]}. "
            "Run their config again, or delete them."
        )
    return lines


def _counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count > 1)}" if count else ""


def _has_its_evidence(results: Path, certificate: Path) -> bool:
    """Tables can be huge, so only their presence is asked for."""
    with suppress(TorusError):
        is_intervals = certificate.parent.name == "intervals"
        stored = IntervalCertificate.read(certificate) if is_intervals else Certificate.read(certificate)
        for named in filter(None, [stored.evidence.floor, stored.evidence.plan]):
            follow(results, named)
        return all((results / named["path"]).exists() for named in stored.evidence.shards + stored.witnesses)
    return False
