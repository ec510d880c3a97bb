"""The choice among a search's finalists."""

from math import inf

import pytest
from gmpy2 import mpq

from torusqmc.heuristics.finish import Finalist, Finalists, finish


def finalist(name, energy, exact=None):
    return Finalist(energy, lambda: name, lambda: pytest.fail("needlessly exact") if exact is None else exact)


@pytest.mark.parametrize(
    ("coarse", "fine", "chosen"),
    [(12, 11, "baseline"), (9.5, 9, "baseline"), (5, 4, "coarse"), (5, 3.5, "fine"), (12, 5, "fine")],
)
def test_a_gain_within_the_noise_is_a_tie_and_goes_to_the_plainer_set(coarse, fine, chosen):
    roundings = [finalist("coarse", coarse), finalist("fine", fine)]
    assert finish(Finalists(finalist("baseline", 10), roundings, noise=1, sure_gain=2)) == chosen


@pytest.mark.parametrize("sure_gain", [5, inf])
@pytest.mark.parametrize(("exact", "chosen"), [(9, "rounded"), (10, "baseline"), (11, "baseline")])
def test_exact_values_decide_a_gain_that_floats_may_have_made(exact, chosen, sure_gain):
    baseline, rounded = finalist("baseline", 10, exact=10), finalist("rounded", 6, exact)
    assert finish(Finalists(baseline, [rounded], noise=1, sure_gain=sure_gain)) == chosen


def test_exact_energies_lose_no_digit():
    baseline, rounded = Finalist.exactly("baseline", mpq(1)), Finalist.exactly("coarse", mpq(1))
    finer = Finalist.exactly("fine", 1 - mpq(1, 10**400))
    assert finish(Finalists(baseline, [rounded, finer])) == "fine"
