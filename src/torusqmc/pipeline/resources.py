"""What a job asks of a cluster: its minutes, its memory, and the jobs that it is submitted with.

Times are about three times those of docs/performance.md.
"""

from contextlib import suppress
from math import ceil
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.files import read_document
from torusqmc.model.symmetry import is_fibonacci
from torusqmc.pipeline.config import Settings

SHORT_JOB = 2  # minutes for a job of seconds, which may have to compile first
_LONG_JOB = 120
_MARGIN = 3
_LARGEST_SMALL = {
    "pruned": 26,
    "wide": 16,
    "exhaustive": 10,
}  # up to here no search or cell stage takes a minute
_LARGEST_SMALL_CUBE = {"pruned": 9, "exhaustive": 7}


def is_small(settings: Settings, n: int, *, wide: bool, dimension: int = 2) -> bool:
    """Tell whether a size has no search worth a submission of its own."""
    if dimension == 3:
        return settings.search_shards(n, dimension=3) == 1 and n <= _LARGEST_SMALL_CUBE[settings.method]
    tight_floor = settings.method == "pruned" and is_fibonacci(n)
    largest = _LARGEST_SMALL["wide" if wide else settings.method]
    return settings.search_shards(n, wide=wide) == 1 and (n <= largest or tight_floor)


def floor_minutes(n: int) -> int:
    """The solver's time grows like N⁶, from 15 minutes at N = 144."""
    return SHORT_JOB + int(_MARGIN * 15 * (n / 144) ** 5)


def floor_megabytes(n: int) -> int:
    """The normal matrix has (N²/2)² doubles."""
    return 500 + 3 * (n + 1) ** 4 // 10**6


def shard_minutes(plan: Path, shard: int) -> int:
    """Return the time to search or to replay a shard, from the plan's estimate of it."""
    with suppress(TorusError, IndexError):
        stated = read_document(plan, "plan")
        share = stated["estimated_shard_nodes"][shard] / max(1, sum(stated["estimated_shard_nodes"]))
        return SHORT_JOB + ceil(_MARGIN * 60 * stated["estimated_core_hours"] * share)
    return SHORT_JOB  # only a dry run gets here: Snakemake asks again before it submits


def cell_minutes(settings: Settings, n: int, dimension: int = 2) -> int:
    """Return the time for a stage that goes through the shortlist of a size that is not small."""
    if dimension == 3:
        return 10
    if n <= _LARGEST_SMALL["wide" if settings.method == "pruned" else "exhaustive"]:
        return SHORT_JOB
    return 10 if settings.method == "pruned" and n <= 34 else _LONG_JOB


def heuristic_minutes(n: int, effort: float, dimension: int = 2) -> int:
    """At an effort of 1 a search takes from 10 s to a minute, and past 8 dimensions longer."""
    return SHORT_JOB + ceil(_MARGIN * effort * max(n, 170) / 1024 * max(1, dimension / 8))


def quick_floor_minutes(n: int) -> int:
    """The time to solve for a floor by splitting, or to check it, grows like N²."""
    return SHORT_JOB + int(_MARGIN * 4 * (n / 1024) ** 2)
