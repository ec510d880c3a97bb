"""From the bounds on a shortlist's cells to a certificate (Lemma 10, 13 or 20)."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from gmpy2 import mpq

from torusqmc.cells.verdict import ClosenessLemma, Exclusion, decide
from torusqmc.files import follow, reference
from torusqmc.floors.floor import Floor
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.model.decimals import root_up
from torusqmc.model.space import Space
from torusqmc.stored.certificate import Certificate, coordinate_error
from torusqmc.stored.exclusions import read_exclusions
from torusqmc.stored.plan import Plan
from torusqmc.stored.shards import Shortlist
from torusqmc.stored.witnesses import Selection


@dataclass(frozen=True)
class CellLemmas:
    """A method's own lemmas on the way from the cells to the theorem."""

    closeness: ClosenessLemma
    # Of a floor, a plan, γ and the candidate's energy: κ, or a refusal if the search was too narrow.
    served_kappa: Callable[[Floor, Plan, mpq, mpq], mpq]
    # A grid set that is exactly optimal at this γ is so at every smaller one.
    every_gamma_at: int | None = None

    def certify(self, inputs: Inputs) -> Certificate:
        """Return the certificate of a case, from the files of its search and of its cells."""
        n, space = inputs.case.n, inputs.case.space
        gamma, witnesses = mpq(space.gamma), inputs.all(File.WITNESSES)
        shortlist = Shortlist.read(inputs.one(File.SHORTLIST))
        plan, evidence = shortlist.search(inputs.results)
        selection = Selection.read(inputs.one(File.SELECTION), n, gamma)
        exclusion = read_exclusions(
            inputs.all(File.EXCLUSION), shortlist.path, witnesses, inputs.one(File.SELECTION)
        )
        certificate, energy = self.conclude(space, plan.method, selection, exclusion)
        floor = Floor.read(follow(inputs.results, plan.floor), n) if plan.floor else None
        return replace(
            certificate,
            kappa=self.served_kappa(floor, plan, gamma, energy) if floor else None,
            evidence=evidence,
            witnesses=[reference(inputs.results, path) for path in witnesses],
        )

    def conclude(
        self, space: Space, label: str, selection: Selection, exclusion: Exclusion
    ) -> tuple[Certificate, mpq]:
        """Return what the bounds on the cells show, with no evidence yet, and the candidate's energy."""
        candidate, gamma = selection.candidate, selection.gamma
        verdict = decide(candidate, selection.rivals, exclusion.left, gamma, self.closeness)
        is_exact = not verdict.undecided and verdict.closeness.squared_distance == 0 and candidate.is_grid()
        certificate = Certificate(
            space=space,
            candidate=candidate,
            method=label,
            status=verdict.status,
            wce2_lower=verdict.wce2_lower,
            wce2_upper=verdict.wce2_upper,
            convexity=verdict.closeness.convexity,
            coordinate_error=coordinate_error(root_up(verdict.closeness.squared_distance)),
            every_gamma=is_exact and gamma == self.every_gamma_at,
            undecided=verdict.undecided,
            rivals=selection.rivals,
        )
        return certificate, verdict.energy
