"""Rank-1 lattices from parameters: the files of LDData and LatNet Builder."""

import re

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import is_integer, shown
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.table import SEVERAL_SETS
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
    if not options.limits:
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
    return Lattice(options.lattice or n, tuple(generators))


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
