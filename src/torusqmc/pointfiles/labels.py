"""Whether named vectors are points or coordinates: x1 and x2 may be either."""

import re

from torusqmc.pointfiles.fields import is_integer, shown
from torusqmc.pointfiles.names import are_coordinates
from torusqmc.pointfiles.table import Table

_DIMENSION = re.compile(r"dim|axis|coord|factor", re.I)


def weigh_labels(table: Table, labels: list[str], length: int, *, are_keys: bool = False) -> None:
    """Mark a table as transposed or as doubtful, by the labels of its rows and by their length."""
    names, count = table.names or [], len(labels)
    is_series = bool(names) and all(map(is_integer, names))
    signs = set()  # True for coordinates, False for points
    if are_keys and names and is_series != all(map(is_integer, labels)):
        signs.add(is_series)  # pandas numbers the points and names the coordinates
    if are_keys and are_coordinates(labels) and length != count:
        signs.add(True)  # so programs keep the columns of a table
    if length > count and (signs or is_series or length >= 2 * count):
        signs.add(True)
    if count > length and (not (are_keys and is_series) or count >= 2 * length > 2):
        signs.add(False)
    if all(map(_DIMENSION.match, labels)):
        signs = {True}
    these = f"each of {shown(', '.join(labels))}"
    if len(signs) != 1:
        table.doubt = (
            f"{these} may be a point or a coordinate: "
            "add --no-transpose for points, or --transpose for coordinates"
        )
        return
    table.is_transposed = signs.pop()
    if not are_coordinates(names or [""]):
        table.guess = f"took {these} for a {'coordinate' if table.is_transposed else 'point'}"
