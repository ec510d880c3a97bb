"""The ladder of heats."""

import numpy as np
import pytest

from torusqmc import centered_discrepancy, optimal_points
from torusqmc.heuristics.columns.annealer import Annealer
from torusqmc.heuristics.run import Run
from torusqmc.heuristics.stages.tempering import Ladder
from torusqmc.model.space import parse_space


def ladder_for(n, budget):
    annealer = Annealer(n, parse_space(measure="CD", levels=n), Run(0, budget), None)
    return Ladder(annealer, 0.06, 0.22), lambda: annealer.shuffled(np.tile((np.arange(n) + 0.5) / n, (2, 1)))


def test_tempering_finds_a_proved_optimum_and_keeps_to_its_work():
    budget = 10**8
    ladder, random_design = ladder_for(20, budget)
    annealer, polished = ladder.annealer, []
    annealer.calibrate(random_design, sweeps=2)
    ladder.temper(random_design, polished.append, budget)
    assert 0.8 * budget < annealer.run.spent <= budget and len(polished) % len(ladder.heats) == 0
    found = np.array(annealer.design(annealer.run.pool.best.axes).coordinates()).T
    assert centered_discrepancy(found) == pytest.approx(optimal_points(20, measure="CD", levels=20).wce)


@pytest.mark.parametrize(
    ("n", "budget", "pays"), [(20, 10**9, True), (20, 10**6, False), (100, 10**12, False)]
)
def test_it_is_for_small_designs_with_enough_work(n, budget, pays):
    assert ladder_for(n, budget)[0].pays_until(budget) == pays
