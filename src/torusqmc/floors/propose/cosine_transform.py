"""The DCT-I of a symmetric square or cube in single precision, as `scipy.fft.dctn(x, 1)` scales it."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.fft import dct, dctn, next_fast_len

Singles = NDArray[np.float32]
_LARGEST_UNSPLIT = 100  # up to here, splitting by parity costs more than it saves


def cosine_transform(array: Singles) -> Singles:
    """Return the DFT of the array's even extension, at the frequencies 0 … N."""
    n = len(array) - 1
    if array.ndim == 3:
        along_two_axes = _cosines(n) @ array @ _cosines(n).T
        return (_cosines(n) @ along_two_axes.reshape(n + 1, -1)).reshape(array.shape)
    by_fft = next_fast_len(n, real=True) == n  # where N has a large prime factor, matrices are faster
    if by_fft and (n <= _LARGEST_UNSPLIT or n % 2):
        return _symmetrised(dctn(array, 1))
    if n <= _LARGEST_UNSPLIT:
        return _symmetrised(_cosines(n) @ array @ _cosines(n).T)

    # Even frequencies see only the part that is even about N/2, and odd ones only the odd part.
    # That leaves four blocks of half the size, and one is the transpose of another.
    even_rows, odd_rows = _split_rows(array)
    even, mixed = (part.T for part in _split_rows(even_rows.T))
    odd = _split_rows(odd_rows.T)[1].T
    if by_fft:
        even = cosine_transform(even)
        mixed = dct(dct(mixed, 3, axis=1, overwrite_x=True), 1, axis=0, overwrite_x=True)
        odd = dctn(odd, 3, overwrite_x=True)
    else:
        for_even, for_odd = _cosines_by_parity(n)
        even = _symmetrised(for_even @ even @ for_even.T)
        mixed = for_even @ mixed @ for_odd.T
        odd = for_odd @ odd @ for_odd.T
    spectrum = np.empty_like(array)
    spectrum[::2, ::2] = even
    spectrum[::2, 1::2] = mixed
    spectrum[1::2, ::2] = mixed.T
    spectrum[1::2, 1::2] = _symmetrised(odd)
    return spectrum


def _symmetrised(array: Singles) -> Singles:
    """Remove the asymmetry that rounding leaves, which repeated transforms could amplify."""
    return (array + array.T) * np.float32(0.5)


def _split_rows(array: Singles) -> tuple[Singles, Singles]:
    """Return the sums of the rows a and N − a for a ≤ N/2, and their differences for a < N/2."""
    sums, differences = (len(array) + 1) // 2, len(array) // 2
    mirrored = array[::-1]
    return array[:sums] + mirrored[:sums], array[:differences] - mirrored[:differences]


@lru_cache(maxsize=1)
def _cosines(n: int) -> Singles:
    cosines = np.cos(np.pi * (np.outer(range(n + 1), range(n + 1)) % (2 * n)) / n)
    cosines[:, 1:n] *= 2
    return cosines.astype(np.float32)


@lru_cache(maxsize=1)
def _cosines_by_parity(n: int) -> tuple[Singles, Singles]:
    """Return the matrices that take the two results of `_split_rows` to the even and the odd frequencies."""
    for_even = _cosines(n)[::2, : n // 2 + 1].copy()
    for_odd = _cosines(n)[1::2, : (n + 1) // 2].copy()
    if n % 2 == 0:
        for_even[:, -1] /= 2  # the middle row was added to itself
    return for_even, for_odd
