"""The energy and the polish of any space, against the measured error."""

import numpy as np
import pytest

from torusqmc import wce
from torusqmc.heuristics.polish.landscape import Landscape
from torusqmc.heuristics.run import Run
from torusqmc.model.kernel import PEAK_DIVISOR
from torusqmc.model.space import parse_space


@pytest.mark.parametrize("smoothness", [1, 2, 3])
def test_the_energy_is_the_error_and_the_polish_ends_at_a_minimum(smoothness):
    n, space = 11, parse_space("20, 5, 12", smoothness=smoothness)
    landscape, random = Landscape(n, space, Run(0, 0)), np.random.default_rng(1)
    energy, points = landscape.polished(random.random((3, n)), 5000, 0.0)
    peak = np.prod([1 + float(weight) / PEAK_DIVISOR[smoothness] for weight in space.weights])
    square = wce(points.T, space.weights, smoothness=smoothness, squared=True)
    assert energy * peak / n**2 == pytest.approx(square, rel=1e-7)
    nearby = (landscape.evaluated(points + 1e-4 * random.normal(size=(3, n))) for _ in range(50))
    assert energy < min(design.energy for design in nearby)
