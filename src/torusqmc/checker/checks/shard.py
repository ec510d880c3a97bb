"""The `replay` check on one shard alone, so that the shards of a search can be shared out."""

from contextlib import suppress
from pathlib import Path

from ..formats.files import pin
from ..formats.plan import read_plan
from ..methods.table import replayer_of
from ..refusal import NoCompiler, Refusal, checking


def load_replay(dimension: int = 2, *, method: str = "pruned") -> None:
    """Compile a method's replay now, so that processes that are forked later need not.

    Only this function and a replay that runs import Numba. No compiled code is stored: each process
    compiles the replay from its source, which takes a few seconds, and says so on a terminal.

    Parameters
    ----------
    dimension : int, optional
        The dimension of the search. Default is 2.
    method : str, optional
        The `method` of its plan. Default is "pruned".

    Returns
    -------
    None
        Nothing is compiled if the method has no search in this dimension, or under `NUMBA_DISABLE_JIT=1`.
        The first replay is then refused.

    Raises
    ------
    ImportError
        If Numba cannot be loaded.

    Examples
    --------
    >>> load_replay(2, method="pruned")
    """
    replayer = replayer_of(method, dimension)
    if replayer is not None:
        with suppress(NoCompiler):  # the first replay says so
            replayer.load()


def replay_shard(root: Path, plan: Path, shard: Path) -> str:
    """Run the check `replay` on one shard of any search, so that the shards can be shared out.

    The shard's header names the digest of its plan, which names its floor's. So the receipt fixes all three.
    The checks `floor` and `cover` are left to the function that is given the receipt. The shard's rows are
    held in memory, at (d − 1)·N + 1 bytes each. A `latin` search also holds two layers, at about 25 bytes for
    each set of the widest, and up to 4 bytes for each view.

    Parameters
    ----------
    root : Path
        The results folder, under which the plan's floor lies.
    plan, shard : Path
        The plan, and one of its shard files.

    Returns
    -------
    str
        The receipt: the SHA-256 of the bytes that were replayed.

    Raises
    ------
    Refusal
        If the shard is not what a second search finds, if a file is malformed, or under
        `NUMBA_DISABLE_JIT=1`.

    Examples
    --------
    >>> import json, shutil, tempfile
    >>> from pathlib import Path
    >>> from importlib.resources import files
    >>> data = files("torusqmc") / "data"
    >>> evidence = json.loads((data / "n005.json").read_bytes())["evidence"]
    >>> plan, (shard,) = evidence["plan"], evidence["shards"]
    >>> with tempfile.TemporaryDirectory() as root:
    ...     shutil.unpack_archive(data / "evidence/n005.tar.xz", root)
    ...     receipt = replay_shard(Path(root), Path(root, plan["path"]), Path(root, shard["path"]))
    >>> receipt == shard["sha256"]
    True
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
