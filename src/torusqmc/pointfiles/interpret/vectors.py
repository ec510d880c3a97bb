"""A table as the generating vector of a rank-1 lattice."""

import numpy as np

from torusqmc.discrepancy.lattice import Lattice
from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import is_integer, number, shown
from torusqmc.pointfiles.interpret.indices import is_index
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.table import Table


def vector_lattice(table: Table, n: int, options: Options) -> Lattice:
    """Return the lattice of N points whose generating vector is in the table."""
    fields = vector_fields(table)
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
    return Lattice(n, tuple(generators))


def vector_fields(table: Table) -> list[str] | None:
    """Return the table's one row, or its one column beside any index. Return None for any other table."""
    used = table.used_columns()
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
