"""Read a point file. Its content decides the format, never its name."""

import json
import re
import sys
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.errors import TorusError
from torusqmc.pointfiles.binary.arrays import MAT_MAGIC, NPY_MAGIC, load_mat, load_npy, load_npz
from torusqmc.pointfiles.binary.containers import GZIP_MAGIC, MAX_BYTES, ZIP_MAGIC, gunzip, unzip
from torusqmc.pointfiles.binary.sheets import WORKBOOK, sheet_text
from torusqmc.pointfiles.decoding import decode
from torusqmc.pointfiles.documents import parse_json, picked, table_of
from torusqmc.pointfiles.interpret.points import Units, interpret
from torusqmc.pointfiles.literals.bracketed import bracketed_table
from torusqmc.pointfiles.literals.statements import is_bracketed
from torusqmc.pointfiles.options import Bounds, Options
from torusqmc.pointfiles.picking import Picker
from torusqmc.pointfiles.table import Table
from torusqmc.pointfiles.tables.lattices import parse_lattice
from torusqmc.pointfiles.tables.layout import text_table
from torusqmc.pointfiles.tables.printouts import plain_lines

OTHER_FORMATS: dict[bytes | tuple[bytes, ...], str] = {
    b"\xd0\xcf\x11\xe0": "an .xls or encrypted workbook: save the sheet as .xlsx or CSV",
    b"MATLAB 7.3": "a MATLAB 7.3 file: save it with the option -v7",
    b"\x89HDF": "HDF5: save the points as CSV or .npy",
    b"PAR1": "Parquet: save the points as CSV or .npy",
    (b"RDX", b"X\n\0\0"): "R's own data: save the points with write.csv",
    (
        b"\x80\x02",
        b"\x80\x03",
        b"\x80\x04",
        b"\x80\x05",
    ): "a pickle, which can run code: save the points as .npy",
    (
        GZIP_MAGIC,
        ZIP_MAGIC,
        b"BZh9",
        b"\xfd7zXZ",
        b"7z\xbc\xaf",
        b"\x28\xb5\x2f\xfd",
    ): "packed: unpack it first",
}


@dataclass(frozen=True)
class PointFile:
    """What a file holds, with a note for everything in it that was passed over."""

    name: str
    points: NDArray[np.float64] | Lattice
    notes: tuple[str, ...] = ()
    gamma: Fraction | tuple[Fraction, ...] | None = None  # if the file says which γ it was made for
    columns: tuple[str, ...] | None = None  # the name of each coordinate, if the file has names
    bounds: Bounds | None = None  # of each coordinate in the file's own units, if the user gave them
    at_upper_limit: NDArray[np.bool_] | None = None  # which 0 in `points` was a 1; a lattice has none
    units: Units | None = None  # if the file's values are not the coordinates

    @property
    def closed_points(self) -> NDArray[np.float64]:
        """The points in the closed cube, where 1 is not 0. A lattice's are written out, up to their limit."""
        points = self.points.points() if isinstance(self.points, Lattice) else self.points
        return points if self.at_upper_limit is None else np.where(self.at_upper_limit, 1.0, points)


def read_point_file(source: str, **options: Any) -> PointFile:
    """Read a file, or standard input for `-`. The keywords are the fields of `Options`."""
    Options(**options)  # refuse a bad one before any wait for the input
    return parse_point_file(*read_source(source), **options)


def read_source(source: str) -> tuple[bytes, str]:
    """Return the bytes of a file or of standard input, and its name in messages."""
    name = "standard input" if source == "-" else source
    try:
        if source == "-":
            return sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b"", name
        with open(source, "rb") as stream:
            return stream.read(MAX_BYTES + 1), name
    except OSError as error:
        raise TorusError(f"cannot read {name}: {error.strerror or error}") from error


def parse_point_file(data: bytes, name: str, **options: Any) -> PointFile:
    """Read a file's bytes, with the fields of `Options` as keywords. Errors and notes begin with its name.

    >>> parse_point_file(b"x;y\\n0;1\\n0,5;1/4\\n", "mine.csv").points.tolist()
    [[0.0, 0.0], [0.5, 0.25]]
    """
    given = Options(**options)
    picker = Picker(given.pick)
    try:
        if len(data) > MAX_BYTES:
            raise TorusError(f"the file is past the limit of {MAX_BYTES // 2**20} MiB")
        content = _content(gunzip(data) if data.startswith(GZIP_MAGIC) else data, given, picker)
        picker.check_done()
        found = interpret(content, given)
    except TorusError as error:
        raise TorusError(f"{name}: {error}") from None
    except RecursionError:
        raise TorusError(f"{name}: the JSON is nested too deeply") from None
    notes, gamma = (content.notes, content.gamma) if isinstance(content, Table) else ([], None)
    named_notes = tuple(f"{name}: {note}" for note in picker.notes + notes)
    return PointFile(name, found.points, named_notes, gamma, *found[1:])


def _content(data: bytes, options: Options, picker: Picker) -> Table | Lattice:
    if data.startswith(ZIP_MAGIC):
        members = unzip(data)
        if WORKBOOK in members:
            return _text_content(
                decode(sheet_text(members, picker).encode(errors="replace")), options, picker
            )
        if all(member.startswith(NPY_MAGIC) for member in members.values()):
            return table_of(picked(load_npz(members), picker))
        if "mimetype" in members or "[Content_Types].xml" in members:
            raise TorusError("the document is no .xlsx workbook: save the points as .xlsx or CSV")
        data = picker.choose(members, "packed file")
    for magic, load in ((NPY_MAGIC, load_npy), (MAT_MAGIC, load_mat)):
        if data.startswith(magic):
            return table_of(picked(load(data), picker))
    for magics, description in OTHER_FORMATS.items():
        if data.startswith(magics):
            raise TorusError(f"the file is {description}")
    return _text_content(decode(data), options, picker)


def _text_content(text: str, options: Options, picker: Picker) -> Table | Lattice:
    if re.match(r"\s*[\[{]", text):
        try:
            return table_of(picked(parse_json(text), picker))
        except json.JSONDecodeError as error:  # a literal of some language may start as JSON does
            is_unclosed = text.count("{") + text.count("[") > text.count("}") + text.count("]")
            if is_unclosed and re.match(r'[\s\[]*\{\s*"', text):
                raise TorusError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
    lines = plain_lines(text, picker)
    if lattice := parse_lattice(lines, options):
        return lattice
    return bracketed_table(lines, options, picker) if is_bracketed(lines) else text_table(lines, options)
