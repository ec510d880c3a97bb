"""Rank-1 lattices from parameters: the files of LDData and LatNet Builder, and bare generating vectors."""

import re

import numpy as np

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import is_integer, number, shown
from torusqmc.pointfiles.interpret.columns import parse_columns, used_columns
from torusqmc.pointfiles.interpret.indices import is_index
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.table import SEVERAL_SETS, Table
from torusqmc.pointfiles.tables.lines import Line

_LATTICE = re.compile(r"lattice\b|parameters for a lattice rule", re.I)
_OTHER_KIND = re.compile(
    r"(?:dnet|plattice|sobol|soboljk|shiftmod1|dshift|nuscramble|lmscramble)\b"
    r"|parameters for a (?:polynomial lattice|digital net)|parameters for (?:a )?sobol|d\s+s\s+a\s+m_i",
    re.I,
)


def parse_lattice(lines: list[Line], options: Options) -> Lattice | None:
    """Return the lattice in a file of d, N and d generators, or None if this is no such file."""
    if options.levels:
        return None
    _check_kind(lines)
    if not any(_LATTICE.match(gap.text) for gap in lines[0].gaps):
        return None
    fields = [line.text.strip(" \t,;") for line in lines]
    # A comment such as "# lattice points" may also stand above coordinates, or above a bare vector.
    if not all(map(is_integer, fields[:2])):
        return None
    if options.lattice and fields[0] == "1" and fields[1:2] != [str(options.lattice)]:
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
        advice = "for a bare generating vector, add --lattice N" if dimension == 1 else SEVERAL_SETS
        raise TorusError(f"line {lines[dimension + 2].number}: more than {dimension} generators: {advice}")
    if options.lattice and n % options.lattice:
        raise TorusError(
            f"line {lines[1].number}: the file gives N = {n}, which --lattice {options.lattice} "
            "does not divide: leave the option out"
        )
    return _chosen(options.lattice or n, generators, options)


def vector_lattice(table: Table, n: int, options: Options) -> Lattice:
    """Return the lattice of N points whose generating vector is in the table."""
    fields = vector_fields(table, used_columns(table))
    if fields is None:
        raise table.error(0, "--lattice needs one row or one column of integers, which an index may precede")
    for field in fields:
        if not is_integer(field) and not (number(field).is_integer() and 0 <= number(field) < 2**53):
            raise TorusError(f"--lattice needs a generating vector of integers from 0, not {shown(field)}")
    generators = [int(field) if is_integer(field) else int(number(field)) for field in fields]
    if table.names is None and options.header is None and generators[0] != 1:
        if is_whole_parameter_list(fields) and (generators[1] % n == 0 or generators[2] == 1):
            raise table.error(0, "these look like d, N and d generators: make the first line `# lattice`")
        if generators[0] in (n, len(generators) - 1) and generators[1:2] == [1]:
            raise table.error(0, f"{fields[0]} may be a count: delete it, or keep it with --no-header")
    return _chosen(n, generators, options)


def vector_fields(table: Table, used: list[int]) -> list[str] | None:
    """Return the table's one row, or its one column beside any index. Return None for any other table."""
    if len(table.values) == 1:
        has_label = len(used) > 1 and np.isnan(table.values[0, used[0]]) and is_index(table, used[0])
        return [str(table.fields[0][column]) for column in (used[1:] if has_label else used)]
    if len(used) == 1:
        return table.column_text(used[0])
    is_indexed = len(used) == 2 and is_index(table, used[0])
    if is_indexed and len(set(table.column_text(used[0]))) == len(table.values):
        return table.column_text(used[1])
    return None


def is_whole_parameter_list(fields: list[str]) -> bool:
    """Return whether the numbers can be d, N and d generators."""
    return len(fields) > 3 and number(fields[0]) == len(fields) - 2


def _check_kind(lines: list[Line]) -> None:
    """Refuse integers under a heading that names another construction."""
    headings = [*((gap.number, gap.text) for gap in lines[0].gaps), (lines[0].number, lines[0].text.strip())]
    place, heading = next((each for each in headings if _OTHER_KIND.match(each[1])), (0, ""))
    if heading and all(re.fullmatch(r"[\d\s,;]+", line.text) for line in lines[1:]):
        body = " ".join(line.text for line in lines)
        if re.search(r"[2-9]|1\d", body) and not re.search(r"\b0,\d", body):  # which is a decimal comma
            raise TorusError(
                f"line {place}: {shown(heading)}: only rank-1 lattices are read from parameters; "
                "write out the points' coordinates"
            )


def _chosen(n: int, generators: list[int], options: Options) -> Lattice:
    dimension = len(generators)
    chosen = range(dimension) if options.columns is None else parse_columns(options.columns, dimension)
    return Lattice(n, tuple(generators[place] for place in chosen))
