"""Compile the replay's kernels. This file checks nothing.

Nothing is cached: each process compiles the source that a referee reads, and loads no machine code.
"""

import sys
from collections.abc import Callable
from functools import cache
from typing import ParamSpec, TypeVar

import numba
from numba.extending import is_jitted

from .refusal import NoCompiler
from .report import note

P = ParamSpec("P")
R = TypeVar("R")


def kernel(*argument_types: object) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Compile a function now, for these types only."""

    def compile_now(function: Callable[P, R]) -> Callable[P, R]:
        if not is_jitted(helper(function)):  # as plain Python, the casts in a kernel mean something else
            raise NoCompiler("replay", "it needs compiled code: unset NUMBA_DISABLE_JIT, or use --no-replay")
        announce()
        return numba.njit([argument_types])(function)

    return compile_now


def helper(function: Callable[P, R]) -> Callable[P, R]:
    """Compile a function into the kernels that call it. Inlined, it needs fewer reference counts."""
    return numba.njit(forceinline=True)(function)


@cache
def announce() -> None:
    """Say once, on a terminal, why nothing else is printed for a while."""
    if sys.stderr.isatty():
        note("Compiling the checker's replay, which takes a few seconds.")
