"""The `format` check on what is claimed for one N and γ. A certificate and the library claim the same."""

from dataclasses import dataclass
from fractions import Fraction

from .cell import bound_cell, energy_of
from .limits import CONVEX_GAMMA, REACH_LIMIT
from .refusal import need
from .shapes import (
    BOOLEAN,
    EMPTY_LIST,
    INTEGER,
    NULL,
    RATIONAL,
    Exactly,
    Fields,
    ListOf,
    NullOr,
    OneOf,
    Permutation,
    PermutationOf,
)
from .tangent import CellBound
from .witness import Witness, WitnessOf


@dataclass(frozen=True)
class Answer:
    """The keys of these names in a certificate, and `best`: the candidate's energy θ and its bound β*."""

    n: int
    gamma: Fraction
    method: str
    status: str
    kappa: Fraction | None
    candidate: Witness
    best: CellBound
    rivals: tuple[Witness, ...]
    undecided: tuple[Permutation, ...]
    wce2_lower: Fraction | None
    wce2_upper: Fraction
    lattice_generator: int | None
    convexity: Fraction | None
    every_gamma: bool

    @property
    def mu(self) -> Fraction:
        """μ = 1/γ."""
        return 1 / self.gamma

    @property
    def theta(self) -> Fraction:
        """θ, the candidate's energy."""
        return self.best.energy


def read_answer(fields: Fields, n: int, method: str, *, has_floor: bool) -> Answer:
    """Read an answer, whose keys must be those that its method can support."""
    if method == "heuristic":
        check_claims_no_optimum(fields, has_floor=has_floor)
    else:
        fields.get("status", OneOf(("proved", "undecided")))
        fields.get("kappa", NULL if method == "exhaustive" else RATIONAL)
        fields.get("wce2_lower", RATIONAL)
    if method == "wide":
        fields.get("convexity", RATIONAL)
        fields.get("every_gamma", Exactly(False))

    gamma = read_gamma(fields, method)
    candidate = fields.get("candidate", WitnessOf(n))
    if method == "heuristic":  # it claims nothing of its cell, and no energy is below 0
        best = CellBound(candidate.sigma, energy_of(candidate, gamma), bound=Fraction(0))
    else:
        best = bound_cell(candidate, gamma)
    return Answer(
        n=n,
        gamma=gamma,
        method=method,
        status=fields.get("status", OneOf(("proved", "undecided", "best-known"))),
        kappa=fields.get("kappa", NullOr(RATIONAL)),
        candidate=candidate,
        best=best,
        rivals=fields.get("rivals", ListOf(WitnessOf(n))),
        undecided=fields.get("undecided", ListOf(PermutationOf(n))),
        wce2_lower=fields.get("wce2_lower", NullOr(RATIONAL)),
        wce2_upper=fields.get("wce2_upper", RATIONAL),
        lattice_generator=fields.get("lattice_generator", NullOr(INTEGER)),
        convexity=fields.get("convexity", NullOr(RATIONAL)),
        every_gamma=fields.get("every_gamma", BOOLEAN),
    )


def read_gamma(fields: Fields, method: str) -> Fraction:
    """Read a γ at which the method's lemmas hold."""
    gamma = fields.get("gamma", RATIONAL)
    if method == "heuristic":
        need(gamma > 0, "gamma is not positive", "format")
    elif method == "wide":
        need(CONVEX_GAMMA < gamma < REACH_LIMIT, "gamma is outside (6, 24)", "format")
    else:
        need(0 < gamma <= CONVEX_GAMMA, "gamma is outside (0, 6]", "format")
    return gamma


def check_claims_no_optimum(fields: Fields, *, has_floor: bool) -> None:
    """Refuse a `heuristic` answer that claims more than its own energy and its floor."""
    fields.get("status", Exactly("best-known"))
    fields.get("kappa", NULL)
    fields.get("rivals", EMPTY_LIST)
    fields.get("undecided", EMPTY_LIST)
    fields.get("convexity", NULL)
    fields.get("every_gamma", Exactly(False))
    has_lower = fields.get("wce2_lower", NullOr(RATIONAL)) is not None
    need(has_lower == has_floor, "wce2_lower and floor should be null together", "format")
