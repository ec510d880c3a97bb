"""Compile the replay's kernels, and keep their machine code between runs. This file checks nothing.

Numba's own cache loads a damaged file without noticing, so each file here starts with a digest. Its folder
is named after all that the code depends on, and it is put in place by one rename, so readers need no lock.
"""

import hashlib
import inspect
import os
import pickle
import sys
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import ParamSpec, TypeVar

import numba
import numpy as np
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.registry import cpu_target
from numba.extending import is_jitted

from .refusal import NoCompiler

P = ParamSpec("P")
R = TypeVar("R")

DIGEST_BYTES = 32
# No kernel allocates, so none needs Numba's reference counts. Without them it compiles and runs faster.
OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True}


def kernel(*argument_types: object) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Compile a function now, for these types only. It may use no constant or helper of another file."""

    def compile_now(function: Callable[P, R]) -> Callable[P, R]:
        compiled = numba.njit(**OPTIONS)(function)
        if not is_jitted(compiled):  # as plain Python, the casts in a kernel would mean something else
            raise NoCompiler("replay", "it needs compiled code: unset NUMBA_DISABLE_JIT, or use --no-replay")
        with suppress(OSError, RuntimeError):  # there is no home folder, or no source to name a folder after
            compiled._cache = KernelCache(cache_folder(function) / f"{function.__name__}.bin")
        compiled.compile(argument_types)
        compiled.disable_compile()
        return compiled

    return compile_now


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Compile a function into the kernels that call it. Python must not call it: it gets no entry point."""
    return numba.njit(no_cpython_wrapper=True, **OPTIONS)(function)


def cache_root() -> Path:
    """Return $TORUSQMC_CACHE, else $XDG_CACHE_HOME/torusqmc, else ~/.cache/torusqmc."""
    if os.environ.get("TORUSQMC_CACHE"):
        return Path(os.environ["TORUSQMC_CACHE"])
    if os.environ.get("XDG_CACHE_HOME"):
        return Path(os.environ["XDG_CACHE_HOME"]) / "torusqmc"
    return Path.home() / ".cache" / "torusqmc"


def cache_folder(function: Callable[P, R]) -> Path:
    """Return the folder for the kernels of one source file, with these versions, on this processor."""
    key = (
        function.__module__,
        Path(inspect.getfile(function)).read_bytes(),
        Path(__file__).read_bytes(),
        sys.version,
        numba.__version__,
        np.__version__,
        cpu_target.target_context.codegen().magic_tuple(),  # the platform, the processor and its features
    )
    return cache_root() / f"checker-{hashlib.sha256(repr(key).encode()).hexdigest()[:32]}"


class KernelCache(NullCache):
    """One kernel's file. Numba asks it before compiling, and hands it the result afterwards."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def seal(self, code: bytes) -> bytes:
        """Return a digest that also covers the file's name, so that no other kernel's file passes."""
        name = f"{self.path.parent.name}/{self.path.name}"
        return hashlib.sha256(name.encode() + code).digest()

    def load_overload(self, signature: object, context: object) -> CompileResult | None:
        """Return the compiled kernel, or None if it has to be compiled afresh."""
        try:
            content = self.path.read_bytes()
        except OSError:
            return None
        code = content[DIGEST_BYTES:]
        if content[:DIGEST_BYTES] != self.seal(code):
            return None
        cpu_target.target_context.refresh()
        return CompileResult._rebuild(context, *pickle.loads(code))

    def save_overload(self, signature: object, result: CompileResult) -> None:
        """Write the compiled kernel, if that is possible. If not, the next run compiles it again."""
        if result.library.has_dynamic_globals:  # the code holds addresses of this process
            return
        code = serialize.dumps(result._reduce())
        partial = self.path.with_name(f"{uuid.uuid4().hex}.partial")
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            try:
                partial.write_bytes(self.seal(code) + code)
                partial.replace(self.path)
            finally:
                partial.unlink(missing_ok=True)
