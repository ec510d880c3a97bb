"""The search: its machine code, the balance of its shards, and two workers against one."""

import multiprocessing
import re
import statistics
import time
from collections import Counter
from functools import partial
from pathlib import Path

import numba
from costs import print_table

from torusqmc.files import read_document
from torusqmc.search import kernel
from torusqmc.search.enumerate import enumerate_classes
from torusqmc.search.split import split_tree
from torusqmc.steps.plan import plan_rules

_SHARDS = 32
_ROUNDS = 7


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
    """Search the same shards with one worker and with two, in turn, and print the median ratio."""
    rows: list[dict[str, object]] = []
    for n in sizes:
        plan = read_document(results / "pruned" / f"n{n:03d}" / "plan.json", "plan")
        rules = plan_rules(results, plan)
        shards, _ = split_tree(rules, _SHARDS, plan["estimated_nodes"])
        seconds: dict[int, list[float]] = {1: [], 2: []}
        with multiprocessing.Pool(1) as one, multiprocessing.Pool(2) as two:
            for _ in range(_ROUNDS):
                for workers, pool in ((1, one), (2, two)):
                    start = time.perf_counter()
                    found = pool.map(partial(enumerate_classes, rules), shards, chunksize=1)
                    seconds[workers].append(time.perf_counter() - start)
        nodes = [shard.nodes for shard in found]
        ratios = [alone / paired for alone, paired in zip(*seconds.values(), strict=True)]
        rows.append(
            {
                "N": n,
                "one worker, s": f"{statistics.median(seconds[1]):.2f}",
                "speed-up with two": f"{statistics.median(ratios):.2f}",
                "largest shard over the mean, in nodes": f"{max(nodes) / statistics.mean(nodes):.2f}",
            }
        )
    print_table(f"{_SHARDS} shards", rows)
