"""Numba kernels that compile at their first use, into a cache that is safe for jobs that run side by side.

Numba keeps a function's code beside its source file, and misses edits in other files. So a kernel is compiled
from a copy of its source, in a folder that is named by all that the code depends on. Whoever writes there
then writes the same thing, by an atomic rename, so nobody needs a lock.
"""

import hashlib
import os
import shutil
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache, update_wrapper
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from llvmlite import binding
from numba.core import event
from numba.extending import is_jitted, typeof_impl

from torusqmc.errors import TorusError
from torusqmc.files import atomic_path, cache_root

Function = Callable[..., Any]

_CODE_SETTINGS = "NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES", "NUMBA_ENABLE_AVX", "NUMBA_OPT", "NUMBA_BOUNDSCHECK"
_declared: list["Kernel"] = []


def kernel(signature: str, *also: Path) -> Callable[[Function], Any]:
    """Declare a function that is compiled or loaded at its first use, for this signature only.

    Python and other kernels may call it. `also` lists the other files whose code it inlines.
    """

    def declare(function: Function) -> Kernel:
        _declared.append(declared := Kernel(function, signature, also))
        return declared

    return declare


def load_kernels() -> None:
    """Load or compile every kernel declared so far, so that processes forked later need not."""
    if _can_compile():  # otherwise only a job that calls a kernel fails
        for declared in _declared:
            declared.load()


class Kernel:
    """A function that stands for its compiled code."""

    def __init__(self, function: Function, signature: str, also: tuple[Path, ...]) -> None:
        update_wrapper(self, function)
        self.py_func, self._signature = function, signature
        # Read now: by the first use, a file may no longer be the one that was imported.
        self._sources = [path.read_bytes() for path in (Path(function.__code__.co_filename), *also)]
        self._compiled: Any = None

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return (self._compiled or self.load())(*arguments, **named)

    @property
    def signatures(self) -> list[Any]:
        """The argument types, as Numba's own functions list them."""
        return list(self.load().signatures)

    def load(self) -> Any:
        """Return Numba's function, from the cache if it is there."""
        if self._compiled is None:
            if not _can_compile():  # Python would take hours, and its integers overflow differently
                raise TorusError("this needs compiled code, which NUMBA_DISABLE_JIT turns off: unset it")
            with event.install_listener("numba:compile", _Notice()):
                self._compiled = self._load_or_compile()
        return self._compiled

    def _load_or_compile(self) -> Any:
        folder = self._cache_folder()
        for _ in range(2):
            with suppress(Exception):  # a damaged file fails to load in many ways
                return numba.njit(self._signature, cache=True, error_model="numpy")(self._copy_in(folder))
            shutil.rmtree(folder, ignore_errors=True)
        # The cache cannot be written. An error in the function itself shows here.
        return numba.njit(self._signature, error_model="numpy")(self.py_func)

    def _cache_folder(self) -> Path:
        processor = binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()
        settings = [os.environ.get(name) for name in _CODE_SETTINGS]
        key = repr((sys.version, numba.__version__, processor, settings, self._signature, self._sources))
        return cache_root() / f"{self.py_func.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:16]}"

    def _copy_in(self, folder: Path) -> Function:
        """Return the function as if its source file lay in `folder`."""
        function = self.py_func
        source = folder.absolute() / Path(function.__code__.co_filename).name
        if not source.exists():
            with atomic_path(source) as temporary:
                temporary.write_bytes(self._sources[0])
        code = function.__code__.replace(co_filename=str(source))
        return FunctionType(code, function.__globals__, None, function.__defaults__, function.__closure__)


@typeof_impl.register(Kernel)
def _type_in_a_caller(called: Kernel, _: Any) -> Any:
    return numba.typeof(called.load())


class _Notice(event.Listener):
    """Numba calls it for a compilation, and not for a load from its cache."""

    def on_start(self, _: Any) -> None:
        if sys.stderr and sys.stderr.isatty():
            _say_once()

    def on_end(self, _: Any) -> None:
        pass


@cache
def _say_once() -> None:
    from tqdm import tqdm  # it keeps the line clear of a progress bar

    tqdm.write("torusqmc: compiling for this machine, which takes some seconds the first time", sys.stderr)


@cache
def _can_compile() -> bool:
    return bool(is_jitted(numba.njit(lambda: None)))
