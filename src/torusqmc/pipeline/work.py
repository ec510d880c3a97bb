"""The work that a config asks for: each case with its method, and the files that they come to."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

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
    settings: Settings

    @cached_property
    def cost(self) -> Cost:
        return self.method.cost(self.case)

    @property
    def search_shards(self) -> int:
        return self.settings.chosen_shards(self.case.n) or self.cost.shards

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
        return layout.paths(kind, self.method, self.case, shards)


def files_of(works: Iterable[Work], *kinds: File) -> list[str]:
    """Return these kinds of file of all the works, each once."""
    return list(dict.fromkeys(path for work in works for kind in kinds for path in work.files(kind)))


class Workload:
    """All the work of a config. A config that asks for what cannot be done is refused here."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.works = [
            Work((to_prove and _proof_of(case, settings)) or heuristic_for(case), case, settings)
            for case, to_prove in settings.requests.items()
        ]
        self.proofs = [work for work in self.works if work.method.proves]
        self.unreached = sum(settings.requests.values()) - len(self.proofs)

    def with_stage(self, rule: str) -> list[Work]:
        """Return the works whose method has this stage."""
        return [work for work in self.works if rule in work.method.stages]

    @cached_property
    def stretches(self) -> list[Work]:
        """The searches that get intervals: for each N, that for all γ ≤ 6 and that of its largest γ."""
        cases = set()
        for largest in {work.case.n: work.case for work in self.with_stage("intervals")}.values():
            for gamma in (MAX_CONVEX_GAMMA, max(largest.space.gamma, Fraction(MAX_CONVEX_GAMMA))):
                cases.add(replace(largest, space=largest.space.with_gamma(gamma)))
        return [self.proving(case) for case in sorted(cases)]

    @cached_property
    def entries(self) -> dict[str, Work]:
        """The work behind each entry of the catalogue, by its name. A proof goes before a best-known set."""
        exported = sorted(self.with_stage("export"), key=lambda work: work.method.proves)
        works = (replace(work, case=work.method.exported_as(work.case)) for work in exported)
        return {entry_name(work.case): work for work in works}

    @property
    def bound_names(self) -> list[str]:
        return [bound_name(n, nu) for nu, sizes in self.settings.bounds.items() for n in sizes]

    def proving(self, case: Case) -> Work:
        """Return the work that proves a case, which need not be one of the config's."""
        if (method := method_for(case, self.settings.method)) is None:
            raise out_of_reach(case)
        return Work(method, case, self.settings)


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
