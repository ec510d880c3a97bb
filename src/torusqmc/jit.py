"""Numba's cache, made safe for jobs that run side by side."""

import fcntl
import hashlib
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import numba


@contextmanager
def kernel_cache(*sources: Path) -> Iterator[None]:
    """Point Numba at a cache folder named by the content of `sources`, and be its only user.

    Numba alone misses edits in other files, and two writers can corrupt its index.
    """
    key = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:16]
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = Path(os.environ.get("TORUSQMC_CACHE") or Path(user_cache, "torusqmc"), key)
    with ExitStack() as stack:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            fcntl.flock(stack.enter_context((folder / "lock").open("a")), fcntl.LOCK_EX)
        except OSError:  # a read-only home, or a file system without locks: compile afresh
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.callback(setattr, numba.config, "CACHE_DIR", numba.config.CACHE_DIR)
        numba.config.CACHE_DIR = str(folder)
        yield


def kernel(signature: str, *also: Path) -> Callable[[Callable[..., Any]], Any]:
    """Compile a function at import, or load it. `also` lists other files whose code it inlines."""

    def compile_now(function: Callable[..., Any]) -> Any:
        with kernel_cache(Path(function.__code__.co_filename), *also), suppress(OSError):
            return numba.njit(signature, cache=True, error_model="numpy")(function)
        return numba.njit(signature, error_model="numpy")(function)  # the cache could not be written

    return compile_now
