"""What a job of Coq asks of a cluster. Times are about three times those of docs/formal.md."""

from contextlib import suppress
from math import ceil
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.files import read_document

_LEAST_MINUTES = 10  # enough for the floor of any size
_NODES_A_MINUTE = 5e6


def coq_minutes(plan: Path) -> int:
    """Return the time for one case, from the plan's estimate of the whole search."""
    with suppress(TorusError):
        return _LEAST_MINUTES + ceil(read_document(plan, "plan")["estimated_nodes"] / _NODES_A_MINUTE)
    return _LEAST_MINUTES  # only a dry run gets here: Snakemake asks again before it submits
