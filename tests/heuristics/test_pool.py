"""The pool keeps one set of each name, and never loses a leader."""

from typing import NamedTuple

import numpy as np
import pytest

from torusqmc.heuristics.polish.grid_classes import GridClass
from torusqmc.heuristics.pool import Pool, Ranking
from torusqmc.heuristics.recipes.classes import class_ranking


class Found(NamedTuple):
    energy: float


def filled(ranking, sets):
    pool = Pool(ranking)
    for found in sets:
        pool.add(found)
    return pool


def test_the_best_set_of_a_name_stands_for_it():
    pool = filled(Ranking(4, lambda found: int(found.energy)), map(Found, (2.5, 1.5, 1.25, 2.75, 1.75)))
    assert pool.leaders(4) == [Found(1.25), Found(2.5)]
    assert pool.best == Found(1.25)


def test_leaders_come_from_both_rankings():
    lowest, second, promising = GridClass(10, 10, b"a"), GridClass(11, 11, b"b"), GridClass(12, 5, b"c")
    assert filled(class_ranking(2), [second, promising, lowest]).leaders(2) == [lowest, promising]


@pytest.mark.parametrize("size", [1, 2, 7])
def test_a_small_pool_has_the_leaders_of_all_that_it_met(size):
    values = np.random.default_rng(size).integers(100, size=(300, 2)).tolist()
    classes = [GridClass(total, estimate, b"%d" % place) for place, (total, estimate) in enumerate(values)]
    ranking = class_ranking(1)._replace(size=size)
    pool = filled(ranking, classes)
    assert pool.leaders(size) == ranking.leaders(classes, size)
    assert len(pool.leaders(300)) <= 2 * size
