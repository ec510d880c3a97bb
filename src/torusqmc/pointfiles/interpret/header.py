"""Headers that only the values below them show to be one: a comment, or a row of numbers."""

from itertools import cycle

from torusqmc.pointfiles.fields import is_counter
from torusqmc.pointfiles.interpret.indices import is_numbering
from torusqmc.pointfiles.interpret.levels import count_levels, is_balanced
from torusqmc.pointfiles.names import INDEX, MAYBE_RESPONSE, SYMBOL
from torusqmc.pointfiles.options import Options
from torusqmc.pointfiles.table import Table, are_integers


def confirm_remark(table: Table) -> None:
    """Make a remark the header if it names an index above one, or has only symbols and responses."""
    names = [name.lower() for name in table.remark or []]
    if len(names) < 3:
        return
    has_index = INDEX.fullmatch(names[0]) and is_numbering(table.values[:, 0])
    symbols = [name for name in names if not MAYBE_RESPONSE.fullmatch(name)]
    if has_index or (2 <= len(symbols) < len(names) and all(map(SYMBOL.fullmatch, symbols))):
        table.names = table.remark


def drop_numeric_header(table: Table, options: Options) -> None:
    """Take away a first row that numbers the columns or gives N and d, and so looks like levels or units."""
    n, width = table.values.shape
    if not options.has_own_units or options.header is not None:
        return
    if table.names is not None or not table.line_numbers or n < max(3, width):
        return
    first = [str(field) for field in table.fields[0]]
    is_count = sorted(first) in (sorted([str(n - 1), "2"]), [str(n - 1)] if options.limits else [])
    if not (is_count or (width > 1 and is_counter(first))):
        return
    if options.levels and not are_integers(table.values):
        return
    if are_integers(table.values) and is_balanced(table.values) and count_levels(table.values):
        return
    if options.levels and is_balanced(table.values[1:]):
        reason = "the rest is balanced"
    elif options.limits and not all(map(_is_within, table.values[0], cycle(options.limits))):
        reason = "it is outside the bounds"
    else:
        raise table.error(0, "this may be a run or a header: say which with --no-header or --header")
    table.notes.append(f"took line {table.line_numbers[0]} for the header, since {reason}")
    table.take_header()
    if is_count:
        table.names = None


def _is_within(value: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= value <= limits[1]
