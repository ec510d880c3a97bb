"""The generator, against its definition."""

import numpy as np

from torusqmc.heuristics.random_numbers import draw


def test_the_generator_is_the_congruential_one():
    state, expected = 7, []
    for _ in range(20):
        state = (state * 6364136223846793005 + 1442695040888963407) % 2**64
        expected.append(state >> 34)
    assert draw(20, np.array([7])).tolist() == expected
