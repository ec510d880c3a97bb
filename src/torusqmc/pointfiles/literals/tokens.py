"""One tokenizer for the array literals of all languages. It nests the brackets and evaluates nothing."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from torusqmc.discrepancy.inputs import MAX_POINTS
from torusqmc.errors import TorusError
from torusqmc.pointfiles.fields import ELLIPSIS, shown
from torusqmc.pointfiles.tables.lines import Line

MAX_DEPTH = 32
MAX_TOKENS = 8 * MAX_POINTS

_DIGITS = r"(?:[0-9]++(?:\.(?!\.)[0-9]*+)?+|\.[0-9]++)"
_PLAIN = rf"[+-]?{_DIGITS}(?:[eE][+-]?[0-9]++)?"
_ROW = rf" *+{_PLAIN}(?:(?:, *+| ++){_PLAIN})*+ *+"
# With Mathematica's precision, anyone's exponent, and the type suffix of C, R, Fortran or Rust.
_REAL = rf"{_DIGITS}(?:``?[0-9.]*+)?(?:(?:[eEdDf]|\*\^)[+-]?[0-9]++)?(?:[fFlLdD]|_[a-z]\w*|_[48])?"
_TOKEN = re.compile(
    r"[^\S\n]*+(?:"
    rf"(?P<row>\({_ROW}\)|\[{_ROW}\]|\{{{_ROW}\}})"  # the usual case, in one step
    r"|(?P<separator>[,|])"
    r"|(?P<newline>\n)"
    r"|(?P<comment>//.*|(?<![0-9.])%.*)"
    r"|(?P<open>[(\[{])"
    r"|(?P<close>[)\]}])"
    rf"|(?P<number>[+-]?{_REAL}(?:(?: ?/ ?|//| // (?=[0-9]+ *[,;)\]]))(?:{_REAL}))?(?![\w.]))"
    r"|(?P<semicolon>;)"
    rf"|(?P<ellipsis>{ELLIPSIS}|<< ?[0-9]+ ?>>)"
    r"|(?P<prime>(?<=[)\]}])\.?')"
    r"""|(?P<string>(?<!\w)(?:"[^"\n]*+"|'[^'\n]*+'))"""
    r"|(?P<word>[\\@$.]?\w++(?:(?:\.|::)\w++)*+!?)"
    r"|(?P<assign><-|->|=>|:=|[=:])"
    r"|(?P<operator>\.?[*/^+]|--?|[@%])"
    r"|(?P<mark>\S))"
)
_CLOSING = {"(": ")", "[": "]", "{": "}"}
# As in (0,25; 0,5), where each comma can only be the decimal mark of a coordinate.
_COMMA_FIELD = r'(?:\d,\d++[eE][+-]\d++|0,\d++|1,0++|[\w"]++)'
_COMMA_ROW = re.compile(rf"[(\[{{] *+{_COMMA_FIELD}(?:(?: *+[;|] *+|,?[ \t]++){_COMMA_FIELD})++ *+[)\]}}]")


@dataclass(slots=True)
class Node:
    """A token, or a pair of brackets with what is in them."""

    kind: str  # a name in `_TOKEN`, or "group"
    text: str  # of a group, the opening bracket; of a row, all of it
    line: int
    is_spaced: bool  # white space stands before it
    items: "list[Node] | None" = None
    closing_line: int = 0
    callee: str = ""  # the name that touches the opening bracket
    suffixes: "tuple[Node, ...]" = ()  # as in `.T` and `.reshape(5, 2)`

    @property
    def is_bracketed(self) -> bool:
        """Return whether the node is a pair of brackets."""
        return self.kind in ("row", "group")

    @property
    def last_line(self) -> int:
        """Return the line on which the node ends."""
        return self.suffixes[-1].last_line if self.suffixes else self.closing_line or self.line

    def error(self, cause: str) -> TorusError:
        """Return an error that quotes the node and goes on with the cause."""
        return TorusError(f"line {self.line}: {shown(self.callee or source([self]))} {cause}")


def code_lines(lines: list[Line]) -> list[Line]:
    """Return the lines without block comments, and joined where they end in a backslash."""
    text = original = "\n".join(line.text for line in lines)
    for opening, closing in (("/*", "*/"), ("(*", "*)")):
        if (end := text.rfind(closing) + 2) > 1:
            comment = re.compile(f"{re.escape(opening)}.*?{re.escape(closing)}", re.S)
            text = comment.sub(lambda match: " " + "\n" * match[0].count("\n"), text[:end]) + text[end:]
    if text == original and "\\\n" not in text:
        return lines
    code, pieces = [], []
    for place, piece in enumerate(text.split("\n")):
        pieces.append(piece.removesuffix("\\"))  # Mathematica breaks lines even inside a number
        if not piece.endswith("\\") or place == len(lines) - 1:
            code.append(lines[place + 1 - len(pieces)]._replace(text="".join(pieces)))
            pieces = []
    return [line for line in code if line.text.strip()] or lines


def nest(lines: list[Line]) -> list[Node]:
    """Return the tokens outside all brackets, each pair of brackets as one."""
    stack: list[list[Node]] = [[]]
    opened: list[Node] = []
    for count, node in enumerate(_tokens(lines)):
        if count == MAX_TOKENS:
            raise TorusError(f"the literal is past the limit of {MAX_TOKENS:,} tokens: save it as CSV")
        if node.kind == "close" and opened:
            if node.text != _CLOSING[opened[-1].text]:
                raise node.error(f"does not close the {opened[-1].text!r} of line {opened[-1].line}")
            stack.pop()
            opened[-1].closing_line = node.line
            _append(stack[-1], opened.pop())
        elif node.kind == "open":
            if len(opened) == MAX_DEPTH:
                raise node.error("is nested too deeply")
            node.kind, node.items = "group", []
            stack.append(node.items)
            opened.append(node)
        else:
            _append(stack[-1], node)
    if opened:
        raise TorusError(f"line {opened[0].line}: {opened[0].text!r} is never closed: the file is cut off")
    return stack[0]


def row_fields(row: Node) -> list[str]:
    """Return the numbers of a node of the kind "row"."""
    return row.text[1:-1].replace(",", " ").split()


def leaves(node: Node) -> Iterator[tuple[str, str]]:
    """Yield the kind and the text of each token in a node, at any depth."""
    if node.kind == "row":
        yield from (("number", field) for field in row_fields(node))
    elif node.items is None:
        yield node.kind, node.text
    else:
        for item in node.items:
            yield from leaves(item)


def source(nodes: list[Node]) -> str:
    """Return the nodes much as they were written."""
    parts = []
    for node in nodes:
        inside = "" if node.items is None else source(node.items) + _CLOSING[node.text]
        parts.append(" " * node.is_spaced + node.callee + node.text + inside + source(list(node.suffixes)))
    return "".join(parts).replace("\n", " ")


def _tokens(lines: list[Line]) -> Iterator[Node]:
    text = "\n".join(line.text for line in lines)
    comma_rows = _COMMA_ROW.findall(text) if not re.search(r"[(\[{;]\s*\d*\.\d", text) else []
    if any(
        re.search(r"0,0*[1-9]|,\d+[eE]", row) and (comma_rows[1:] or row[0] != "[" or ";" not in row)
        for row in comma_rows
    ):
        text = _COMMA_ROW.sub(lambda row: re.sub(r",(?=\d)", ".", row[0]), text)
    place = 0
    for match in _TOKEN.finditer(text.rstrip()):
        kind = str(match.lastgroup)
        if kind != "comment":
            yield Node(kind, match[kind], lines[place].number, match.start(kind) > match.start())
        place += kind == "newline"


def _append(nodes: list[Node], node: Node) -> None:
    """Add a node, joined to the name before it or, if it is a suffix, to the brackets before it."""
    if nodes and node.is_bracketed and not node.is_spaced:
        before = nodes[-1]
        if before.kind == "word" or _is_subscript(before):
            node.callee, node.is_spaced = source([nodes.pop()]).strip(), before.is_spaced
        elif before.suffixes and before.suffixes[-1].kind == "word":
            node.callee, before.suffixes = before.suffixes[-1].text, before.suffixes[:-1]
    is_signed = node.kind == "number" and node.text[0] in "+-"
    if is_signed and not node.is_spaced and nodes and _is_value(nodes[-1]):
        node.kind = "operator"  # as in 1-0.2
    if nodes and nodes[-1].is_bracketed and _is_suffix(node):
        nodes[-1].suffixes += (node,)
    else:
        nodes.append(node)


def _is_suffix(node: Node) -> bool:
    name = node.callee or node.text
    return node.kind == "prime" or (name[0] == "." and name[1:2].isalpha())


def _is_value(node: Node) -> bool:
    return node.kind == "number" or node.is_bracketed


def _is_subscript(node: Node) -> bool:
    """Return whether brackets belong to the name before them, as in `p[5][2]` and `SVector{2}(…)`."""
    if not node.callee or node.text[0] == "(" or node.suffixes or len(node.items or node.text) > 12:
        return False
    return not any(kind == "number" and not text.isdigit() for kind, text in leaves(node))
