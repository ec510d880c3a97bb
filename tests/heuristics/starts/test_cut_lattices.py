"""Cut lattices, against all Kronecker sets."""

import numpy as np

from torusqmc.heuristics.starts.cut_lattices import cut_lattices


def test_cut_lattices_are_the_kronecker_orders_once_each():
    n, fine = 12, 1009  # 1/fine is less than any gap between fractions of denominator under N
    orders = {tuple(np.argsort(np.argsort(np.arange(n) * g % fine))) for g in range(1, fine // 2 + 1)}
    assert sorted(tuple(ranks) for ranks in cut_lattices(n, sizes=n - 1, count=fine)) == sorted(orders)
