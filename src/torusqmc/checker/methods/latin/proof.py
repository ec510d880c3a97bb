"""Lemmas 28 and 30: the method `latin`, for the kernels `centered` and `star`."""

from functools import partial

from ...checks.enclosure import Finding
from ...checks.evidence import Exhibits
from ...checks.replay import Replayer, ShardReplay
from ...formats.answer import Answer
from ...formats.certificate import Claim
from ...formats.keys import DESIGNS, Keys, check_no_neighbourhood
from ...formats.plan import Plan
from ...formats.shapes import RATIONAL, Between, Exactly, Permutation, spell
from ...formats.shard import open_shard
from ...formats.space import Space
from ...refusal import checking, given, need
from ..method import Method, is_the_minimiser
from .cost import design_cost
from .designs import AnyPermutation, finding_of_best, least_member, sigma_of, wording_with
from .plan import MAX_LATIN_N, read_latin_plan

KERNELS = ("centered", "star")


def check_kernel(space: Space) -> None:
    """`format`: Lemma 28 holds for this kernel."""
    need(space.kernel in KERNELS, "`latin` needs the kernel centered or star", "format")


def prove(claim: Claim, exhibits: Exhibits) -> Finding:
    """Run `cover`, `optima` and this method's `enclosure`."""
    sigma = sigma_of(claim.answer)
    search = given(exhibits.search, "a plan")
    threshold = read_latin_plan(search.plan).threshold
    (file,) = search.shards
    shard = open_shard(file, search.plan, 0, AnyPermutation(claim.answer.n))
    check_optima(claim.answer.optima, tuple(shard.classes), sigma, threshold)
    return finding_of_best(claim.answer)


def check_optima(
    optima: tuple[Permutation, ...], rows: tuple[Permutation, ...], sigma: Permutation, threshold: int
) -> None:
    """`optima` (Lemma 30): if the rows pass `replay`, they are the best classes, and σ lies in one."""
    with checking("optima"):
        cost = design_cost(sigma)
        need(cost <= threshold, "the candidate's cost is above the threshold")
        need(optima == rows, "the optima are not the shard's rows")
        for optimum in optima:
            need(optimum == least_member(optimum), f"({spell(optimum)}) is not its class's least member")
            need(
                design_cost(optimum) == cost,
                f"the class ({spell(optimum)}) has another cost than the candidate",
            )
        need(least_member(sigma) in optima, "the candidate's class is not among the optima")


def serve(answer: Answer, entry: Claim) -> Finding:
    """Lemma 28: check the library's answer with either kernel, since both have the same best designs."""
    sigma_of(answer)
    need(answer.optima == entry.answer.optima, "the entry has other optima", "optima")
    return finding_of_best(answer)


def replay_of(plan: Plan) -> ShardReplay:
    """Return the replay of a plan's shard, which is compiled only now."""
    latin = read_latin_plan(plan)
    from .replay import check_latin_shard

    return partial(check_latin_shard, latin)


def load() -> None:
    """Compile the replay."""
    from . import replay  # noqa: F401


LATIN = Method(
    keys=Keys(
        family=DESIGNS,
        method="latin",
        n=Between(1, MAX_LATIN_N),
        status=Exactly("proved"),
        coordinate_error=RATIONAL,
        searches=True,
        optimum=AnyPermutation,
        check_space=check_kernel,
        check_own_keys=check_no_neighbourhood,
    ),
    wording=wording_with("the symmetries of the square"),
    prove=prove,
    check_coordinates=is_the_minimiser,
    replayer=Replayer(dimension=2, replay_of=replay_of, load=load),
    serve=serve,
    alike_kernels=KERNELS,
)
