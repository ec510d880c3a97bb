"""What randomly shifted best-known sets gain over scrambled Sobol' points (docs/reference/results.md)."""

import numpy as np
from costs import print_table
from designs import WRAP_AROUND, points_of
from scipy.special import i0
from scipy.stats import qmc

from torusqmc.heuristics.driver import find_set
from torusqmc.model.space import Space

_CASES = [(3, 256), (3, 1024), (8, 256), (8, 1024)]
_REPLICATIONS = 400
_EFFORT = 0.05


def _ball(x):
    """The ball of radius 1/2, which touches the cube's faces."""
    d = x.shape[1]
    volume = 2 ** ((d + 1) // 2) * np.pi ** (d // 2) / np.prod(np.arange(d, 0, -2)) / 2**d
    return (((x - 0.5) ** 2).sum(axis=1) < 0.25) / volume


# Each has the integral 1.
_INTEGRANDS = {
    "analytic: Π exp(cos(2πx)/2)": lambda x: (np.exp(np.cos(2 * np.pi * x) / 2) / i0(0.5)).prod(axis=1),
    "kinks: Π (1 + abs(4x − 2))": lambda x: ((1 + abs(4 * x - 2)) / 2).prod(axis=1),
    "narrow peak: Π exp(4 cos 2πx)": lambda x: (np.exp(4 * np.cos(2 * np.pi * x)) / i0(4)).prod(axis=1),
    "jump: a ball's indicator": _ball,
    "not periodic: Π exp(x)": lambda x: (np.exp(x) / (np.e - 1)).prod(axis=1),
}


def _root_mean_square(integrand, sets):
    return np.sqrt(np.mean([(integrand(points).mean() - 1) ** 2 for points in sets]))


def main() -> None:
    random = np.random.default_rng(0)
    rows = {name: {"integrand": name} for name in _INTEGRANDS}
    for d, n in _CASES:
        points = points_of(find_set(n, Space.of(WRAP_AROUND, d), effort=_EFFORT))
        shifted = [(points + shift) % 1 for shift in random.random((_REPLICATIONS, d))]
        scrambled = [qmc.Sobol(d, rng=random).random(n) for _ in range(_REPLICATIONS)]
        for name, integrand in _INTEGRANDS.items():
            ours, theirs = (_root_mean_square(integrand, sets) for sets in (shifted, scrambled))
            rows[name][f"d = {d}, N = {n}"] = f"{ours:.1e} ({theirs / ours:.2g})"
    print_table("Our relative error (and Sobol's, as a multiple of ours)", list(rows.values()))


if __name__ == "__main__":
    main()
