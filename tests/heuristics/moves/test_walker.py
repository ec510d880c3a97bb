"""Swaps of whole orbits, against the energy itself."""

import numpy as np
import pytest

from torusqmc.heuristics.moves.walker import Walker
from torusqmc.heuristics.polish.landscape import Landscape
from torusqmc.heuristics.run import Run
from torusqmc.heuristics.starts.hypercubes import symmetric_start
from torusqmc.model.space import Space


@pytest.mark.parametrize(("n", "dimension"), [(12, 2), (18, 3), (21, 3), (16, 4)])
def test_a_walker_keeps_its_symmetries_its_values_and_the_count_of_its_energy(n, dimension):
    space, run, orders = Space.of(6, dimension), Run(0, 0), set()
    landscape = Landscape(n, space, run)
    for start in filter(None, (symmetric_start(n, space, run) for _ in range(150))):
        energy, points = Walker(landscape, start, (0.5, 0.1)).annealed(50_000, 0, 1)
        assert (np.sort(points) == np.arange(n) / n).all()
        assert energy == pytest.approx(landscape.evaluated(points).energy, rel=1e-9)
        apart = abs(points[:, :, None] - points[:, None])
        pairs = (1 + apart * (1 - apart)).prod(axis=0)
        for image in start.images[:, :n] % n:
            assert np.allclose(pairs[np.ix_(image, image)], pairs)
        orders.add(len(start.images))
    assert len(orders) >= 4
