"""The lattice parameter files of LDData and LatNet Builder: d, N, then the d generators, one to a line."""

import re

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.errors import TorusError
from torusqmc.pointfiles.cells import is_integer, shown
from torusqmc.pointfiles.columns import parse_columns
from torusqmc.pointfiles.lines import Line
from torusqmc.pointfiles.table import SEVERAL_SETS

_LATTICE = re.compile(r"lattice\b|parameters for a lattice rule", re.I)
_OTHER_KIND = re.compile(
    r"(?:dnet|plattice|sobol|soboljk|shiftmod1|dshift|nuscramble|lmscramble)\b"
    r"|parameters for a (?:polynomial lattice|digital net)",
    re.I,
)


def parse_lattice(lines: list[Line], columns: str | None) -> Lattice | None:
    """Return the lattice, or None if this is no parameter file."""
    fields = [line.text.strip(" \t,;") for line in lines]
    # A comment such as "# lattice points" may also stand above coordinates.
    if not all(map(is_integer, fields[:2])):
        return None
    for gap in lines[0].gaps:
        if _OTHER_KIND.match(gap.text):
            raise TorusError(
                f"line {gap.number}: {shown(gap.text)}: only rank-1 lattices are read from parameters; "
                "write out the points' coordinates"
            )
    if not any(_LATTICE.match(gap.text) for gap in lines[0].gaps):
        return None
    for line, field in zip(lines, fields, strict=True):
        if not is_integer(field):
            raise TorusError(f"line {line.number}: a lattice file has one integer a line, not {shown(field)}")
    if len(lines) < 3:
        raise TorusError(f"line {lines[-1].number}: the lattice file ends before its generating vector")
    dimension, n, *generators = map(int, fields)
    if dimension < 1 or n < 1:
        line = lines[0 if dimension < 1 else 1]
        raise TorusError(f"line {line.number}: a lattice's dimension and number of points must be at least 1")
    if len(generators) < dimension:
        raise TorusError(
            f"line {lines[-1].number}: the file ends after {len(generators)} of {dimension} generators"
        )
    if len(generators) > dimension:
        raise TorusError(
            f"line {lines[dimension + 2].number}: more than {dimension} generators: {SEVERAL_SETS}"
        )
    chosen = range(dimension) if columns is None else parse_columns(columns, dimension)
    return Lattice(n, tuple(generators[place] for place in chosen))
