"""The search: its machine code, the balance of its shards, and two workers against one."""

import multiprocessing
import re
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from multiprocessing.pool import Pool
from pathlib import Path
from typing import Any

import numba
import numpy as np
from costs import print_table

from torusqmc.methods.plane.plan import plan_rules
from torusqmc.methods.walk import compiled as kernel
from torusqmc.methods.walk.enumerate import enumerate_classes
from torusqmc.methods.walk.split import split_tree
from torusqmc.stored.plan import Plan

_SHARDS = 32
_ROUNDS = 11


def vector_instructions() -> None:
    """Count the child test's instructions in the compiled kernel (x86 and Arm names)."""
    (signature,) = kernel.walk.signatures
    afresh = numba.njit(signature, error_model="numpy")(kernel.walk.py_func)  # a cached kernel has no listing
    pattern = r"\b(vpaddd|vpcmp\w+d|vpmovmskb|vmovmskps)\b.*%([xyz]mm)|\b(cmg[te])\b.*\.(4s)"
    found = Counter(
        " on ".join(filter(None, match)) for match in re.findall(pattern, afresh.inspect_asm(signature))
    )
    print_table(
        "Vector instructions", [{"instruction": name, "count": count} for name, count in found.items()]
    )


def scaling(results: Path, sizes: list[int]) -> None:
    """Search the same shards with one worker and with two, in turn, and print the median ratio.

    As a control, two workers each search the whole tree. They share nothing, so their speed-up is the most
    that the machine gives: two virtual cores may be two threads of one real core.
    """
    rows: list[dict[str, object]] = []
    for n in sizes:
        plan = Plan.read(results / "pruned" / f"n{n:03d}" / "plan.json")
        rules = plan_rules(results, plan)
        shards, _ = split_tree(rules, _SHARDS, plan.estimated_nodes)
        search, whole = partial(enumerate_classes, rules), [[(0,)]]
        with multiprocessing.Pool(1) as one, multiprocessing.Pool(2) as two:
            runs = ((one, shards), (two, shards), (one, whole), (two, 2 * whole))
            seconds = np.array([[_timed(pool, search, work) for pool, work in runs] for _ in range(_ROUNDS)])
        nodes = [search(shard).nodes for shard in shards]
        rows.append(
            {
                "N": n,
                "one worker, s": f"{np.median(seconds[:, 0]):.2f}",
                "speed-up with two": f"{np.median(seconds[:, 0] / seconds[:, 1]):.2f}",
                "control": f"{np.median(2 * seconds[:, 2] / seconds[:, 3]):.2f}",
                "largest shard over the mean, in nodes": f"{max(nodes) / np.mean(nodes):.2f}",
            }
        )
    print_table(f"{_SHARDS} shards", rows)


def _timed(pool: Pool, search: Callable[[Any], object], work: list[Any]) -> float:
    start = time.perf_counter()
    pool.map(search, work, chunksize=1)
    return time.perf_counter() - start
