"""What a plan is estimated to cost, and whether the budget allows that."""

from torusqmc.errors import TorusError
from torusqmc.model.space import Space
from torusqmc.stored.plan import Plan


def plan_in_words(plan: Plan) -> str:
    """Say what a plan is estimated to cost."""
    cost = f"about {plan.estimated_nodes:.2g} nodes and {3600 * plan.estimated_core_hours:.2g} core-seconds"
    return f"N = {plan.n}: {cost}, in {len(plan.shards)} shard(s)"


def check_budget(plan: Plan, budget: float) -> None:
    """Stop before a search that is estimated to take more than `budget` core-hours."""
    if plan.estimated_core_hours > budget:
        hours = float(f"{plan.estimated_core_hours:.2g}")  # an estimate has two digits at best
        gamma = plan.gamma or plan.reach
        where = f" at gamma = {gamma}{Space.of(gamma, plan.dimension).setting}" if gamma else ""
        raise TorusError(
            f"N = {plan.n}{where} would take about {hours:,g} core-hours "
            f"({plan.estimated_nodes:.1e} nodes), and the budget is {budget:g}: raise `budget`, "
            f"or move {plan.n} from `sizes` to `best_known_sizes`"
        )
