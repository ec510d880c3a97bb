"""The work that a config asks for: each case with its method, and the files that they come to."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.methods.chain import EVIDENCE, File
from torusqmc.methods.method import Cost, Method
from torusqmc.methods.shared.reach import out_of_reach
from torusqmc.methods.table import METHODS, heuristic_for, method_for
from torusqmc.model.case import Case
from torusqmc.model.entry_names import bound_name, entry_name
from torusqmc.model.limits import MAX_CONVEX_GAMMA
from torusqmc.pipeline import layout
from torusqmc.pipeline.config import Settings

_MOST_CELL_SHARDS = 8  # where a shortlist is little work beside its search
_BY_CELL_SHARD = {File.WITNESSES, File.EXCLUSION}
# A certificate with all that it refers to.
RESULT = File.CERTIFICATE, File.POINTS, *EVIDENCE, File.WITNESSES
INTERVAL_RESULT = File.INTERVALS, File.INTERVAL_WITNESSES, *EVIDENCE


@dataclass(frozen=True, eq=False)
class Work:
    """A case, and the method that answers it."""

    method: Method
    case: Case
    workload: "Workload"
    is_search: bool = False  # the case names a search, which no other may stand in for

    @property
    def settings(self) -> Settings:
        return self.workload.settings

    @cached_property
    def search(self) -> Case:
        """The case for which the search that serves this one is made."""
        return self.case if self.is_search else self.workload.search_for(self.method, self.case)

    @cached_property
    def cost(self) -> Cost:
        return self.method.cost(self.search)

    @property
    def search_shards(self) -> int:
        return (self.cost.is_divisible and self.settings.chosen_shards(self.case.n)) or self.cost.shards

    @property
    def cell_shards(self) -> int:
        if self.cost.divides_cells:
            return self.search_shards
        return min(self.settings.chosen_shards(self.case.n) or 1, _MOST_CELL_SHARDS)

    @property
    def is_small(self) -> bool:
        """Whether no search of it is worth a submission of its own."""
        return self.search_shards == 1 and self.cost.is_quick

    def reads(self, rule: str, shard: int | None) -> list[tuple[File, str]]:
        """Return each file that one of its stages reads, after its kind. A shard's job reads only its own."""
        return [
            (kind, path)
            for kind in self.method.reads(rule)
            for index, path in enumerate(self.files(kind))
            if shard in (None, index) or not layout.is_divided(kind)
        ]

    def files(self, kind: File) -> list[str]:
        """Return its file of one kind, those of all its shards, or none if its method has no such file."""
        if kind not in self.method.files:
            return []
        shards = self.cell_shards if kind in _BY_CELL_SHARD else self.search_shards
        return layout.paths(kind, self.method, self.search if layout.is_shared(kind) else self.case, shards)


def files_of(works: Iterable[Work], *kinds: File) -> list[str]:
    """Return these kinds of file of all the works, each once."""
    return list(dict.fromkeys(path for work in works for kind in kinds for path in work.files(kind)))


class Workload:
    """All the work of a config. A config that asks for what cannot be done is refused here."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.results: Path | None = None  # where to look for finished searches; the rules say
        self.works = [
            Work((to_prove and _proof_of(case, settings)) or heuristic_for(case), case, self)
            for case, to_prove in settings.requests.items()
        ]
        self.proofs = [work for work in self.works if work.method.proves]
        self.unreached = sum(settings.requests.values()) - len(self.proofs)

    def with_stage(self, rule: str) -> list[Work]:
        """Return the works whose method has this stage for them."""
        return [
            work for work in self.works if (stage := work.method.stages.get(rule)) and stage.takes(work.case)
        ]

    def search_for(self, method: Method, case: Case) -> Case:
        """Return the narrowest finished search that serves a case, or else the one to start."""
        searches = []
        if self.results and File.SHORTLIST in method.files:
            searches += layout.finished_searches(self.results, method, case)
        if method.joins_searches:
            asked = (work.case for work in self.works if work.method is method and work.case.n == case.n)
            searches += sorted(map(method.searched_as, asked), reverse=True)
        serving = (search for search in searches if method.serves(search.space, case.space))
        return next(serving, method.searched_as(case))

    @cached_property
    def stretches(self) -> list[Work]:
        """The searches that get intervals: for each N, the widest up to γ = 6 and the widest past it."""
        works = self.with_stage("intervals")
        for largest in {work.case.n: work.case for work in works}.values():
            if largest.space.gamma > MAX_CONVEX_GAMMA:  # a table that starts at 6 would be of little use
                works.append(self.proving(replace(largest, space=largest.space.with_gamma(MAX_CONVEX_GAMMA))))
        rising = sorted(works, key=lambda work: work.search)
        widest = {(work.case.n, work.method): work.search for work in rising}
        return [self.proving(search, is_search=True) for search in widest.values()]

    @cached_property
    def whole_ranges(self) -> list[Work]:
        """For each N that needs no interval certificate, a case whose own certificate serves as one."""
        return list({work.case.n: work for work in self.works if work.method.certifies_its_range}.values())

    @cached_property
    def entries(self) -> dict[str, Work]:
        """The work behind each entry of the catalogue, by its name. A proof goes before a best-known set."""
        exported = sorted(self.with_stage("export"), key=lambda work: work.method.proves)
        return {entry_name(work.search): replace(work, case=work.search, is_search=True) for work in exported}

    @property
    def bound_names(self) -> list[str]:
        return [bound_name(n, nu) for nu, sizes in self.settings.bounds.items() for n in sizes]

    def proving(self, case: Case, *, is_search: bool = False) -> Work:
        """Return the work that proves a case, which need not be one of the config's."""
        if (method := method_for(case, self.settings.method)) is None:
            raise out_of_reach(case)
        return Work(method, case, self, is_search)


def _proof_of(case: Case, settings: Settings) -> Method | None:
    """Return the method that proves a case, or None if the case is to get a best-known set."""
    if method := method_for(case, settings.method):
        is_hopeless = method.cost(case).least_core_hours > settings.budget
        return None if is_hopeless and not settings.strict else method
    if any(each.proves and each.takes(case) for each in METHODS):
        scopes = ", and ".join(each.scope for each in METHODS if each.mode == settings.method)
        raise TorusError(f"method {settings.method} does not take {case}: it takes {scopes}")
    if settings.strict:
        raise out_of_reach(case)
    return None
