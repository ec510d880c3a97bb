"""The replay's walk in the plane, against a recursion on the definitions of the three tests."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from torusqmc.checker.methods.walk import nodes
from torusqmc.checker.methods.walk.rules import variance_rules


def w_of(prefix, rules):
    j, i = len(prefix), np.arange(len(prefix))
    intervals = (np.minimum.outer(i, i) + 1) * (j - np.maximum.outer(i, i))  # that hold both positions
    return int((intervals * rules.q_prime[np.ix_(prefix, prefix)]).sum())


def cost_of(prefix, rules):
    return sum(rules.pair_cost[j - i, abs(b - a)] for (i, a), (j, b) in combinations(enumerate(prefix), 2))


def live_below(prefix, rules):
    j = len(prefix)
    if not rules.allowed[j, prefix[-1]] or w_of(prefix, rules) > rules.w_limit[j]:
        return []
    if cost_of(prefix, rules) > rules.pair_limit:
        return []
    free = set(range(rules.n)) - set(prefix)
    return [prefix, *(node for b in free for node in live_below((*prefix, b), rules))]


def walked(prefix, rules):
    count, leaves = 0, []
    for stretch in nodes.walk_below([prefix], rules):
        count += stretch.nodes
        leaves += map(tuple, stretch.leaves.tolist())
    return count, sorted(leaves)


def test_the_table_finds_the_place_of_every_bit():
    products = [2**place * int(nodes.DE_BRUIJN) % 2**64 for place in range(64)]
    assert [nodes.PLACE_OF_BIT[product >> 58] for product in products] == list(range(64))


@pytest.mark.parametrize("pair_rule", [False, True])
@pytest.mark.parametrize("n", [7, 32, 33, 50, 64, 65, 129])
def test_a_prefix_on_its_limits_is_live_and_one_past_them_is_not(n, pair_rule, monkeypatch):
    rng = np.random.default_rng(n)
    # The last value is placed late, so that the top bit of a mask, or a second block, is in play.
    sigma = (0, 1, *rng.permutation(range(2, n - 1)).tolist(), n - 1)
    start = sigma[: n - 5]
    rules = variance_rules(n, None)
    rules.w_limit[1 : n + 1] = [w_of(sigma[:j], rules) for j in range(1, n + 1)]
    if pair_rule:
        rules = replace(rules, pair_cost=rng.integers(0, 2**41, (n, n)))
        rules = replace(rules, pair_limit=int(cost_of(sigma, rules)))
    live = live_below(start, rules)
    assert sigma in live
    for batch in 1, 3, 256:
        monkeypatch.setattr(nodes, "BATCH", batch)
        assert walked(start, rules) == (len(live), sorted(node for node in live if len(node) == n))

    assert sigma not in walked(start, replace(rules, pair_limit=int(cost_of(sigma, rules)) - 1))[1]
    for j in 1, 2, n - 3, n:
        lowered = replace(rules, w_limit=rules.w_limit - (np.arange(n + 2) == j))
        assert sigma not in walked(start, lowered)[1]


@pytest.mark.parametrize("prefix", [(1,), (1, 0), (0, 0), (0, 4), (0, 2, 2)])
def test_nothing_is_live_below_a_prefix_that_test_1_refuses_or_that_repeats(prefix):
    assert walked(prefix, variance_rules(6, None)) == (0, [])
