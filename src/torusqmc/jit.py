"""Numba's cache, made safe for jobs that run side by side.

A folder is named by all that the compiled code depends on, since Numba alone misses edits in other files.
Whoever writes there then writes the same thing, by an atomic rename, so nobody needs a lock.
"""

import hashlib
import os
import shutil
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding

from torusqmc.files import cache_root


def kernel(signature: str, *also: Path) -> Callable[[Callable[..., Any]], Any]:
    """Compile a function at import, or load it. `also` lists other files whose code it inlines."""

    def compile_now(function: Callable[..., Any]) -> Any:
        folder = _cache_folder(function.__name__, Path(function.__code__.co_filename), *also)
        for _ in range(2):
            with suppress(Exception):  # a damaged file fails to load in many ways
                return _compile_into(folder, signature, function)
            shutil.rmtree(folder, ignore_errors=True)
        # The cache cannot be written. An error in the function itself shows here.
        return numba.njit(signature, error_model="numpy")(function)

    return compile_now


def _cache_folder(name: str, *sources: Path) -> Path:
    processor = binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()
    chosen = numba.config.CPU_NAME, numba.config.CPU_FEATURES
    key = hashlib.sha256(repr((sys.version, numba.__version__, processor, chosen)).encode())
    for source in sources:
        key.update(source.read_bytes())
    return cache_root() / f"{name}-{key.hexdigest()[:16]}"


def _compile_into(folder: Path, signature: str, function: Callable[..., Any]) -> Any:
    folder.mkdir(parents=True, exist_ok=True)
    if not os.access(folder, os.W_OK):  # Numba would fall back on a folder that misses those edits
        raise PermissionError(folder)
    usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        return numba.njit(signature, cache=True, error_model="numpy")(function)
    finally:
        numba.config.CACHE_DIR = usual
