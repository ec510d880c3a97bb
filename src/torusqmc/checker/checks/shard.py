"""The `replay` check on one shard alone, so that the shards of a search can be shared out."""

from contextlib import suppress
from pathlib import Path

from ..formats.files import pin
from ..formats.plan import read_plan
from ..methods.table import replayer_of
from ..refusal import NoCompiler, Refusal, checking


def load_replay(dimension: int = 2, *, method: str = "pruned") -> None:
    """Compile a method's replay now, if it has one, so that processes that are forked later need not."""
    replayer = replayer_of(method, dimension)
    if replayer is not None:
        with suppress(NoCompiler):  # the first replay says so
            replayer.load()


def replay_shard(root: Path, plan: Path, shard: Path) -> str:
    """Run `replay` on one shard file, and return the SHA-256 of the bytes that were replayed.

    Their header names the digest of the plan that was parsed, which names its floor's. The checks `floor`
    and `cover` are left to `check_certificate`. Raises Refusal.
    """
    with checking("replay", shard):
        parsed = read_plan(root, pin(plan))
        file = pin(shard)
        replayer = replayer_of(parsed.method, parsed.dimension)
        if replayer is None:
            raise Refusal("format", "no search has the plan's method and dimension", plan)
        replay_one = replayer.replay_of(parsed)
        replay_one(file, None)
        return file.sha256
