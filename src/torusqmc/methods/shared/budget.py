"""What a plan or a bound is estimated to cost, and whether the budget allows that."""

from typing import NamedTuple

from torusqmc.errors import TorusError
from torusqmc.model.case import Case
from torusqmc.model.limits import LARGEST_WITH_FULL_RANGE, LEAST_REACH, MAX_CONVEX_GAMMA
from torusqmc.model.space import Space
from torusqmc.stored.plan import Plan

_NEGLIGIBLE_HOURS = 10 / 3600  # such a bound is always made, since the search's estimate needs it


class Resources(NamedTuple):
    """What a job takes, or may take."""

    core_hours: float
    gigabytes: float


def plan_in_words(plan: Plan) -> str:
    """Say what a plan is estimated to cost."""
    cost = f"about {plan.estimated_nodes:.2g} nodes and {3600 * plan.estimated_core_hours:.2g} core-seconds"
    return f"N = {plan.n}: {cost}, in {len(plan.shards)} shard(s)"


def check_budget(plan: Plan, budget: Resources) -> None:
    """Stop before a search that is estimated to take too long, or too much memory."""
    gamma = plan.gamma or (None if plan.reach == MAX_CONVEX_GAMMA else plan.reach)
    what = f"N = {plan.n}" + (
        f" at gamma = {gamma}{Space.of(gamma, plan.dimension).setting}" if gamma else ""
    )
    needs = f"{_rough(plan.estimated_core_hours)} core-hours ({plan.estimated_nodes:.1e} nodes)"
    if plan.estimated_gigabytes:
        needs += f" and {_rough(plan.estimated_gigabytes)} GB"
    if plan.estimated_core_hours > budget.core_hours:
        error = _over_budget(what, plan.n, needs, "budget", budget.core_hours)
        if plan.n > LARGEST_WITH_FULL_RANGE and plan.reach and plan.reach > LEAST_REACH:
            cheaper = f'`reach_by_size: {{{plan.n}: "{LEAST_REACH}"}}`'
            raise TorusError(f"{error}. With {cheaper} only the smaller gammas are proved, for far less")
        raise error
    if (plan.estimated_gigabytes or 0) > budget.gigabytes:
        raise _over_budget(what, plan.n, needs, "budget_gb", budget.gigabytes)


def check_bound_budget(what: str, case: Case, estimate: Resources, budget: Resources) -> None:
    """Do the same before a floor or another bound that a search needs first."""
    what = f"{what} of N = {case.n}{case.space.setting}"
    needs = f"{_rough(estimate.core_hours)} core-hours and {_rough(estimate.gigabytes)} GB"
    if estimate.core_hours > max(budget.core_hours, _NEGLIGIBLE_HOURS):
        raise _over_budget(what, case.n, needs, "budget", budget.core_hours)
    if estimate.gigabytes > budget.gigabytes:
        raise _over_budget(what, case.n, needs, "budget_gb", budget.gigabytes)


def _rough(estimate: float) -> str:
    return f"{float(f'{estimate:.2g}'):,g}"  # an estimate has two digits at best


def _over_budget(what: str, n: int, needs: str, key: str, allowed: float) -> TorusError:
    return TorusError(
        f"{what} would take about {needs}, and the {key} is {allowed:g}: raise `{key}`, "
        f"or move {n} from `sizes` to `best_known_sizes`"
    )
