"""An .xlsx workbook's sheet as text, so that the rules for tables hold for it too."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import chain
from typing import Any

from torusqmc.errors import TorusError
from torusqmc.pointfiles.binary.containers import check_unpacked_size
from torusqmc.pointfiles.fields import shown
from torusqmc.pointfiles.picking import Picker

WORKBOOK = "xl/workbook.xml"

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")

Sheet = list[tuple[Any, ...]]


def sheet_text(members: dict[str, bytes], picker: Picker) -> str:
    """Return the sheet that has numbers, or the one that is picked of several, a row to a line."""
    if any(b"<!ENTITY" in content for content in members.values()):
        raise TorusError("the workbook defines XML entities, which unpack without limit: save it as CSV")
    sheets = _load(members, formulas=False)
    if any(map(_FORMULA.search, members.values())):
        _check_formulas(sheets, _load(members, formulas=True))
    filled = [name for name, sheet in sheets.items() if any(cell is not None for cell in chain(*sheet))]
    numeric = [name for name in filled if any(map(_is_numeric, chain(*sheets[name])))] or filled[:1]
    if not numeric:
        raise TorusError("the workbook is empty")
    rows = picker.choose({name: sheets[name] for name in numeric}, "sheet")
    picker.notes += [
        f"skipped the sheet {shown(name)}, which has no numbers" for name in filled if name not in numeric
    ]
    width = max(map(len, rows))
    check_unpacked_size(width * len(rows))
    return "\n".join(";".join(map(_field, row + (None,) * (width - len(row)))) for row in rows)


def _load(members: dict[str, bytes], *, formulas: bool) -> dict[str, Sheet]:
    import openpyxl  # slow to import, and no other format needs it

    # Packed again, since openpyxl would trust the sizes that the user's archive states.
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they concern styles and extensions
            book = openpyxl.load_workbook(stream, read_only=True, data_only=not formulas, keep_links=False)
            sheets: dict[str, Sheet] = {sheet.title: [] for sheet in book.worksheets}
            size = 0
            for name, row in _rows(book):
                size += 8 * (len(row) + 1)  # one far cell stands for all the empty ones before it
                size += sum(len(cell) for cell in row if isinstance(cell, str))  # stored once, used often
                check_unpacked_size(size)
                sheets[name].append(tuple(row))
            return sheets
    except TorusError:
        raise
    except Exception:  # openpyxl's errors on a damaged file are of many types
        raise TorusError("the workbook is damaged: save the sheet as CSV") from None


def _rows(book: Any) -> Iterator[tuple[str, Any]]:
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs state too few rows
        for row in sheet.iter_rows(values_only=True):
            yield sheet.title, row


def _check_formulas(values: dict[str, Sheet], formulas: dict[str, Sheet]) -> None:
    """Refuse formulas that were never calculated, since they would pass for empty cells."""
    for name, sheet in values.items():
        blank = set()
        for row, written in zip(sheet, formulas[name], strict=True):
            for column, (value, formula) in enumerate(zip(row, written, strict=True)):
                if value is None and formula is not None and '""' not in str(formula):
                    blank.add(column)
        if blank:
            raise TorusError(
                f"column {min(blank) + 1} of the sheet {shown(name)} has formulas without results: "
                "open the workbook in a spreadsheet program and save it"
            )


def _is_numeric(cell: Any) -> bool:
    is_numeric_text = isinstance(cell, str) and re.fullmatch(r"[\s(\[]*\d[\d\s.,;/eE+)\]-]*", cell)
    return isinstance(cell, int | float) or bool(is_numeric_text)


def _field(cell: Any) -> str:
    text = "" if cell is None else " ".join(str(cell).replace('"', "").split())
    return f'"{text}"' if ";" in text or text == "#" else text
