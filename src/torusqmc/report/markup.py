"""HTML elements. Text is escaped wherever it is put, unless it is `Html` already."""

import base64
from collections.abc import Iterable, Sequence
from html import escape
from itertools import count
from urllib.parse import quote


class Html(str):
    """Markup that is safe as it stands. Any operation of `str` on it gives plain text again."""


def join(*parts: object) -> Html:
    """Put text and markup one after the other."""
    return Html("".join(part if isinstance(part, Html) else escape(str(part)) for part in parts))


def tag(name: str, *content: object, **attributes: object) -> Html:
    """Return an element. Write `class_` for the attribute `class`."""
    return Html(f"{_opening(name, attributes)}{join(*content)}</{name}>")


def _opening(name: str, attributes: dict[str, object]) -> Html:
    pairs = "".join(f' {key.rstrip("_")}="{escape(str(value))}"' for key, value in attributes.items())
    return Html(f"<{name}{pairs}>")


def paragraph(*content: object) -> Html:
    """Return a paragraph, on a line of its own in the source."""
    return join(tag("p", *content), "\n")


def link(text: str, path: str) -> Html:
    """Link to a file of the results folder. Quoting keeps a path from naming a scheme or a host."""
    return tag("a", text, href=quote(path.lstrip("/")))


def folded(summary: str, *content: object) -> Html:
    """Return content that opens on a click."""
    return tag("details", tag("summary", summary), *content)


class Floats:
    """Tables and figures, numbered in the order in which they are made."""

    def __init__(self) -> None:
        self._tables, self._figures = count(1), count(1)

    def table(
        self, caption: object, columns: Sequence[str], rows: Iterable[Sequence[object]], wide: str = ""
    ) -> Html:
        """Return a table. On a narrow screen the column named `wide` and the last one get a second line."""
        kinds = [{"class_": "wide"} if column == wide else {} for column in columns]
        head = [tag("th", column, scope="col", **kind) for column, kind in zip(columns, kinds, strict=True)]
        body = []
        for row in rows:
            cells = [tag("td", cell, **kind) for cell, kind in zip(row, kinds, strict=True)]
            body.append(join(tag("tr", *cells), "\n"))
        # The R keeps ours apart from the paper's Table 1 and Figures 1 and 2.
        title = tag("caption", tag("b", f"Table R{next(self._tables)}. "), caption)
        content = title, tag("thead", tag("tr", *head)), tag("tbody", *body)
        return tag("table", *content, class_="stacked") if wide else tag("table", *content)

    def figure(self, png: bytes, description: str, *caption: object) -> Html:
        """Return a figure that holds its image."""
        width = int.from_bytes(png[16:20]) // 2  # from the PNG header: half size is sharp on any screen
        source = "data:image/png;base64," + base64.b64encode(png).decode()
        image = _opening("img", {"alt": description, "width": width, "src": source})
        title = tag("b", f"Figure R{next(self._figures)}. ")
        return tag("figure", image, tag("figcaption", title, description, " ", *caption))
