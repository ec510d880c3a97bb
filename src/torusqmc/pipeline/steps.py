"""What a rule of the chain asks the table of methods: its inputs, its code, and its needs on a cluster.

The methods of `Step` are Snakemake's input, params and resource functions, so they take its arguments.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from math import ceil
from pathlib import Path
from typing import Any

from torusqmc.errors import TorusError
from torusqmc.methods.chain import CHAIN, File
from torusqmc.methods.method import MARGIN, SHORT_JOB, Method
from torusqmc.methods.table import heuristic_for
from torusqmc.model.entry_names import entry_case
from torusqmc.pipeline import launch, layout
from torusqmc.pipeline.work import Work, Workload
from torusqmc.stored.plan import Plan

Wildcards = Any
_LEAST_MEGABYTES = 1000
_LEAST_COQ_MINUTES = 10
_COQ_NODES_A_MINUTE = 5e6


class Step:
    """One rule, for whichever case and method a job's wildcards name."""

    def __init__(self, rule: str, workload: Workload, code: Callable[[str, Method], str]) -> None:
        self.rule, self.workload, self.code = rule, workload, code
        # Snakemake asks about a waiting job again and again.
        self.known: dict[tuple[tuple[str, str], ...], tuple[Work, list[tuple[File, str]]]] = {}

    def work(self, wildcards: Wildcards) -> Work:
        return self._known(wildcards)[0]

    def inputs(self, wildcards: Wildcards) -> list[str]:
        return [path for _, path in self._read(wildcards)]

    def job(self, wildcards: Wildcards) -> str:
        """The command that says what the job is. Snakemake reruns the job when that changes."""
        work = self.work(wildcards)
        part = work.method.stages[self.rule].part
        command = f"{launch.command(self.rule, self.code(self.rule, work.method))} --case {work.case.name}"
        return f"{command} --part {part}" if part else command

    def reads(self, wildcards: Wildcards, input: Sequence[str]) -> list[str]:
        """Each input after its kind. A module's prefix may have moved it."""
        return [f"{kind}={path}" for (kind, _), path in zip(self._read(wildcards), input, strict=False)]

    def shards(self, wildcards: Wildcards) -> int:
        return self.work(wildcards).search_shards

    def delta(self, wildcards: Wildcards) -> float:
        return self.workload.settings.offset(self.work(wildcards).case.space.gamma)

    def budget(self, wildcards: Wildcards, threads: int) -> str:
        """Snakemake does not track a param that takes `threads`, so a new budget makes nothing stale."""
        settings = self.workload.settings
        return f"{settings.budget} {settings.budget_gb}" if self.work(wildcards).method.proves else "inf inf"

    def floor_budget(self, wildcards: Wildcards, threads: int) -> str:
        """What the floor is estimated to take, and what a proof's may. That is not tracked either."""
        cost = self.work(wildcards).cost
        estimate = f"{cost.floor_core_hours} {cost.floor_megabytes / 1000}"
        return f"--estimate {estimate} --budget {self.budget(wildcards, threads)}"

    def group(self, large: str | None) -> Callable[[Wildcards], str | None]:
        """On a cluster a small size is one submission. Otherwise the connected jobs of `large` are."""

        def name(wildcards: Wildcards) -> str | None:
            work = self.work(wildcards)
            if not work.method.proves:
                return "heuristic"
            too_many = large == "cells" and work.cost.divides_cells  # for one node
            return "size" if work.is_small else None if too_many else large

        return name

    def floor_megabytes(self, wildcards: Wildcards) -> int:
        return max(_LEAST_MEGABYTES, self.work(wildcards).cost.floor_megabytes)

    def plan_megabytes(self, wildcards: Wildcards) -> int:
        return max(_LEAST_MEGABYTES, self.work(wildcards).cost.plan_megabytes * 5 // 4)

    def shard_megabytes(self, wildcards: Wildcards, input: Sequence[str]) -> int:
        plan = None if self.work(wildcards).is_small else self._plan(wildcards, input)
        return max(_LEAST_MEGABYTES, int(1250 * ((plan and plan.estimated_gigabytes) or 0)))

    def floor_minutes(self, wildcards: Wildcards) -> int:
        return SHORT_JOB + int(MARGIN * 60 * self.work(wildcards).cost.floor_core_hours)

    def cell_minutes(self, wildcards: Wildcards) -> int:
        work = self.work(wildcards)
        return SHORT_JOB if work.is_small and work.method.proves else work.cost.cell_minutes

    def heuristic_minutes(self, wildcards: Wildcards) -> int:
        return SHORT_JOB + ceil(self.workload.settings.effort * self.work(wildcards).cost.heuristic_minutes)

    def shard_minutes(self, wildcards: Wildcards, input: Sequence[str]) -> int:
        plan = None if self.work(wildcards).is_small else self._plan(wildcards, input)
        return shard_minutes(plan, int(wildcards.shard)) if plan else SHORT_JOB

    def coq_minutes(self, wildcards: Wildcards, input: Sequence[str]) -> int:
        plan = self._plan(wildcards, input)
        for_search = plan.estimated_nodes / _COQ_NODES_A_MINUTE if plan else 0
        return _LEAST_COQ_MINUTES + ceil(for_search + (self.work(wildcards).case.n / 250) ** 3)

    def coq_megabytes(self, wildcards: Wildcards) -> int:
        return 2000 + self.work(wildcards).case.n ** 2 // 500

    def _plan(self, wildcards: Wildcards, input: Sequence[str]) -> Plan | None:
        with suppress(TorusError):  # only a dry run has none: Snakemake asks again before it submits
            kinds = [kind for kind, _ in self._read(wildcards)]
            return Plan.read(Path(input[kinds.index(File.PLAN)])) if File.PLAN in kinds else None
        return None

    def _read(self, wildcards: Wildcards) -> list[tuple[File, str]]:
        return self._known(wildcards)[1]

    def _known(self, wildcards: Wildcards) -> tuple[Work, list[tuple[File, str]]]:
        if (key := tuple(wildcards.items())) not in self.known:
            work = self._find(dict(key))
            shard = wildcards.get("shard")
            self.known[key] = work, work.reads(self.rule, None if shard is None else int(shard))
        return self.known[key]

    def _find(self, wildcards: dict[str, str]) -> Work:
        workload, written = self.workload, CHAIN[self.rule].writes[0]
        is_search = layout.is_shared(written)
        if "folder" in wildcards:
            works = [Work(*owner, workload, is_search) for owner in layout.owners(written, wildcards)]
        elif "entry" in wildcards:
            name = wildcards["entry"].removesuffix(".")
            works = [workload.entries.get(name) or workload.proving(entry_case(name), is_search=True)]
        else:
            case = layout.named_case(wildcards)
            heuristic = Work(heuristic_for(case), case, workload)
            is_ours = self.rule in heuristic.method.stages
            works = [heuristic if is_ours else workload.proving(case, is_search=is_search)]
        for work in works:
            if self.rule in work.method.stages:
                return work
        raise TorusError(
            f"no method has a step {self.rule} for {', '.join(filter(None, wildcards.values()))}"
        )


def shard_minutes(plan: Plan, shard: int) -> int:
    """Return the time to search or to replay a shard, from the plan's estimate of it."""
    nodes = plan.estimated_shard_nodes
    share = nodes[shard] / max(1, sum(nodes)) if shard < len(nodes) else 0  # a stale plan may have fewer
    return SHORT_JOB + ceil(MARGIN * 60 * plan.estimated_core_hours * share)
