"""The correlations over the units mod N, against the sums that they stand for."""

from math import gcd

import numpy as np
import pytest

from torusqmc.heuristics.lattices.residues import Residues


def test_every_kind_of_size_gives_each_units_sum():
    for n in [*range(1, 70), 243, 256, 563, 720, 1105, 1126, 1689]:  # 563 is 2·281 + 1, which is padded
        tables = np.random.default_rng(n).random((2, n))
        product, kernel = tables + tables[:, -np.arange(n)]
        residues, steps = Residues(n), np.arange(n)
        spectra = (
            residues.moving_spectra(product[residues.values]),
            residues.fixed_spectra(kernel[residues.values]),
        )
        sums = residues.correlations([spectra])[-1].ravel()
        assert sums == pytest.approx([product @ kernel[steps * z % n] for z in residues.units], rel=1e-12)
        assert set(residues.units) == {z for z in range(1, max(1, n // 2) + 1) if gcd(z, n) == 1}
