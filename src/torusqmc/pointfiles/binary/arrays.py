"""The arrays in NumPy's and MATLAB's binary files. Nothing is unpickled."""

import io
import struct
import warnings
import zlib
from collections.abc import Iterator
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from torusqmc.errors import TorusError
from torusqmc.pointfiles.binary.containers import MAX_BYTES, check_unpacked_size
from torusqmc.pointfiles.fields import shown

NPY_MAGIC = b"\x93NUMPY"
MAT_MAGIC = b"MATLAB 5.0 MAT-file"

_MAT_HEADER = 128  # bytes, of which the last two give the byte order
_MAT_COMPRESSED = 15
_MAT_SPARSE_OR_NESTED = {1, 2, 3, 5, 16, 17}  # classes of variables
_MAT_TEXT = 4
_MAT_PLAIN_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16}


def load_npy(data: bytes) -> NDArray[Any] | list[NDArray[Any]]:
    """Return the array in a .npy file, or a list if several were saved one after another."""
    stream = io.BytesIO(data)
    arrays: list[NDArray[Any]] = []
    try:
        while data.startswith(NPY_MAGIC, stream.tell()):
            arrays.append(np.load(stream, allow_pickle=False))
    except (ValueError, EOFError, MemoryError, OverflowError, SyntaxError, TokenError, TypeError):
        raise TorusError("the .npy file is cut off or damaged, or holds Python objects") from None
    return arrays if len(arrays) > 1 else arrays[0]


def load_npz(members: dict[str, bytes]) -> dict[str, Any]:
    """Return the arrays in a .npz archive by name."""
    return {name.removesuffix(".npy"): load_npy(content) for name, content in members.items()}


def load_mat(data: bytes) -> dict[str, Any]:
    """Return the numeric variables in a .mat file by name, but for single numbers."""
    from scipy.io import loadmat  # slow to import, and no other format needs it

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")  # of two variables with one name, SciPy warns and keeps one
            variables = loadmat(io.BytesIO(data[:_MAT_HEADER] + b"".join(_numeric_variables(data))))
    except TorusError:
        raise
    except Exception:  # SciPy's errors on a damaged file are of many types
        raise TorusError("the .mat file is cut off or damaged") from None
    arrays = {name: array for name, array in variables.items() if not name.startswith("__")}
    for name, array in arrays.items():
        if array.dtype.kind not in "fiu":
            raise TorusError(f"the variable {shown(name)} holds {array.dtype}, not real numbers")
        if array.ndim == 3 and len(array) > 1:  # MATLAB stacks its matrices along the last axis
            arrays[name] = np.moveaxis(array, -1, 0)
    # MATLAB has no flat arrays, and pads a vector to a row or a column.
    arrays = {name: array for name, array in arrays.items() if array.size > 1} or arrays
    if len(arrays) == 1:
        return {
            name: array[0] if array.shape[0] == 1 < array.size - 1 else array
            for name, array in arrays.items()
        }
    return {name: array.squeeze() for name, array in arrays.items()}


def _numeric_variables(data: bytes) -> Iterator[bytes]:
    """Unpack and check each variable. SciPy would unpack without a limit, and trusts the type codes."""
    order = "<" if data[_MAT_HEADER - 2 : _MAT_HEADER] == b"IM" else ">"
    start, total = _MAT_HEADER, 0
    while start < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, start)
        variable = data[start : start + 8 + size]
        start += 8 + size
        if kind == _MAT_COMPRESSED:
            variable = zlib.decompressobj().decompress(variable[8:], MAX_BYTES - total + 1)
        total += len(variable)
        check_unpacked_size(total)
        variable_class = struct.unpack_from(f"{order}I", variable, 16)[0] & 0xFF
        if variable_class in _MAT_SPARSE_OR_NESTED:
            raise TorusError(
                "the .mat file holds a struct, cell, table or sparse matrix: save a plain matrix"
            )
        if variable_class != _MAT_TEXT:
            _check_parts(variable, order)
            yield variable


def _check_parts(variable: bytes, order: str) -> None:
    """Raise `ValueError` unless the variable is its flags, shape, name and numbers, each of a known type."""
    size, _, _, flags = struct.unpack_from(f"{order}IIII", variable, 4)
    start, is_complex = 8, bool(flags & 0x800)
    for _ in range(4 + is_complex):
        kind, length = struct.unpack_from(f"{order}II", variable, start)
        is_short = kind > 0xFFFF  # then its length and its data are in the tag
        if kind & 0xFFFF not in _MAT_PLAIN_TYPES or (start == 8 and (is_short or length != 8)):
            raise ValueError(kind)
        start += 8 if is_short else 8 + -(-length // 8) * 8
    if not start == 8 + size == len(variable):
        raise ValueError(size)
