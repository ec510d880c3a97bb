"""Read a point file. Its content decides the format, never its name."""

import sys
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.errors import TorusError
from torusqmc.pointfiles.arrays import NPY_MAGIC, json_table, npy_table, parse_json
from torusqmc.pointfiles.columns import coordinates
from torusqmc.pointfiles.decoding import decode
from torusqmc.pointfiles.lattices import parse_lattice
from torusqmc.pointfiles.layout import text_table
from torusqmc.pointfiles.lines import scan

MAX_BYTES = 64 * 2**20


@dataclass(frozen=True)
class PointFile:
    """What a file holds, with a note for everything in it that was passed over."""

    name: str
    points: NDArray[np.float64] | Lattice
    notes: tuple[str, ...] = ()
    gamma: Fraction | None = None  # if the file says which γ it was made for


def read_point_file(source: str, *, columns: str | None = None, header: bool | None = None) -> PointFile:
    """Read a file, or standard input for `-`. The options are the command's --columns and --header."""
    name = "standard input" if source == "-" else source
    try:
        if source == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b""
        else:
            with open(source, "rb") as stream:
                data = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise TorusError(f"cannot read {name}: {error.strerror or error}") from error
    return parse_point_file(data, name, columns=columns, header=header)


def parse_point_file(
    data: bytes, name: str, *, columns: str | None = None, header: bool | None = None
) -> PointFile:
    """Read a file's bytes. Errors and notes begin with its name.

    >>> parse_point_file(b"x;y\\n0;1\\n0,5;1/4\\n", "mine.csv").points.tolist()
    [[0.0, 0.0], [0.5, 0.25]]
    """
    try:
        if len(data) > MAX_BYTES:
            raise TorusError(f"the file is past the limit of {MAX_BYTES // 2**20} MiB")
        if data.startswith(NPY_MAGIC):
            table = npy_table(data)
        elif (document := parse_json(text := decode(data))) is not None:
            table = json_table(document)
        elif lattice := parse_lattice(lines := scan(text), columns):
            return PointFile(name, lattice)
        else:
            table = text_table(lines, header)
        points = coordinates(table, columns)
    except TorusError as error:
        raise TorusError(f"{name}: {error}") from None
    return PointFile(name, points, tuple(f"{name}: {note}" for note in table.notes), table.gamma)
