"""What the compiled search does at a leaf: the screen (Lemma 8) and the class's least member."""

from typing import Any

from numba.extending import register_jitable
from numpy import int32
from numpy.typing import NDArray

Array = NDArray[Any]


@register_jitable
def screened_out(ranks: Array, n: int, tables: Array, excess: int) -> bool:
    """Tell whether `excess` is above the squared gradient Σ(G² + G′²). Padded lanes add zero."""
    size = int32(n)
    for i in range(n):
        along_x, along_y = int32(0), int32(0)
        for j in range(len(ranks)):
            step = int32(ranks[i] - ranks[j])
            step = int32(step + size) if step < 0 else step
            along_x = int32(along_x + tables[0, i, j] * int32(step * int32(step - size)))
            along_y = int32(along_y + tables[1, i, j] * step)
        # Off the diagonal, 2a − N sums to 0 and q(a) to 1 − N², which settles the constant terms.
        excess -= (6 * int(along_x)) ** 2 + (2 * int(along_y) + n * (n * n - 1)) ** 2
        if excess <= 0:
            return False
    return True


@register_jitable
def lower_to_least(ranks: Array, n: int, least: Array, cycles: Array, give_up: bool) -> bool:
    """Write the least member of the class. With `give_up`, return False as soon as it is not `ranks`."""
    for i in range(n):
        least[i] = ranks[i]
        for turn in (0, n):  # two turns of each cycle, so that a shift needs no remainder
            cycles[0, turn + i] = cycles[1, turn + n - 1 - i] = ranks[i]
            cycles[2, turn + ranks[i]] = cycles[3, turn + n - 1 - ranks[i]] = i
    for cycle in range(4):
        for start in range(n):
            for sign in (1, -1):
                lower = False
                for i in range(1, n):
                    value = sign * (cycles[cycle, start + i] - cycles[cycle, start])
                    value += n if value < 0 else 0
                    if not lower and value > least[i]:
                        break
                    lower |= value < least[i]
                    if lower and give_up:
                        return False
                    least[i] = value
    return True
