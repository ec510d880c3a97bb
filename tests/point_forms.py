"""Writers that save a point set as programs and people do. Each takes an array of shape (N, d)."""

import gzip
import io
import json
import textwrap
import zipfile
from fractions import Fraction

import numpy as np
import openpyxl
import pandas as pd
from scipy.io import savemat

from torusqmc.pointfiles.read import parse_point_file

POINTS = np.array([[0, 0], [0.2, 0.4], [0.4, 0.8], [0.6, 0.2], [0.8, 0.6]])


def parse(content, **options):
    return parse_point_file(content.encode() if isinstance(content, str) else content, "file", **options)


def saved(save, *arguments, **keywords):
    save(stream := io.BytesIO(), *arguments, **keywords)
    return stream.getvalue()


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def joined(points, row="{}", inner=", ", outer="\n", value=repr):
    rows = enumerate(np.asarray(points).tolist())
    return outer.join(row.format(inner.join(map(value, values)), i=i, j=i + 1) for i, values in rows)


def flat(values, value=repr):
    return joined([np.ravel(values)], value=value)


def wrapped(text, width=70):
    return textwrap.fill(text, width, break_long_words=False, break_on_hyphens=False)


def axes(points):
    d = points.shape[1]
    return list("xyz"[:d]) if d <= 3 else [f"x{i + 1}" for i in range(d)]


def frame(points):
    return pd.DataFrame(points, columns=axes(points))


def numpy_text(show, points):
    with np.printoptions(floatmode="unique", threshold=10**6, linewidth=75):
        return show(points)


def in_blocks(points, heading, label="", size=3):
    """Return a printout whose columns are wrapped into blocks."""
    blocks = []
    for start in range(0, points.shape[1], size):
        part = points[:, start : start + size]
        numbers = range(start + 1, start + part.shape[1] + 1)
        blocks.append(heading(numbers, points.shape[1] > size) + joined(part, label + "  {}", "  ") + "\n")
    return "".join(blocks)


def matlab_heading(numbers, is_wrapped):
    span = f"Columns {numbers[0]} through {numbers[-1]}" if len(numbers) > 1 else f"Column {numbers[0]}"
    return f"\n  {span}\n\n" if is_wrapped else "\n"


def r_heading(numbers, _):
    return "    " + " ".join(f"[,{number}]" for number in numbers) + "\n"


def mathematica(value):
    mantissa, exponent = f"{value:.17e}".split("e")
    return f"{mantissa}`16.*^{int(exponent)}"


def decimal_comma(value):
    return repr(value).replace(".", ",")


def short(value):
    return repr(value).removesuffix(".0")


def fraction(pattern):
    return lambda value: pattern.format(*Fraction(value).as_integer_ratio())


def named_lists(points, pattern):
    return "".join(
        pattern.format(name, flat(axis)) for name, axis in zip(axes(points), points.T, strict=True)
    )


def by_r(points):
    return ",".join(f'"V{i + 1}"' for i in range(points.shape[1])) + "\n" + joined(points)


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def short_id(value):
    if isinstance(value, bytes):
        return repr(value[:4])  # the time of writing may follow, and each worker must find the same names
    return repr(value[:30]) if isinstance(value, str) else ""


TEXTS = {
    "CSV": joined,
    "CSV with a title, a count and a header": lambda p: f"My set\n{len(p)}\n{frame(p).to_csv(index=False)}",
    "decimal commas": lambda p: joined(p, inner=";", value=decimal_comma),
    "spaces": lambda p: joined(p, inner=" ", value=short),
    "labelled rows": lambda p: joined(p, "P{j},{}", ",", value=short),
    "savetxt": lambda p: saved(np.savetxt, p, header=" ".join(axes(p))).decode(),
    "pandas CSV": lambda p: frame(p).to_csv(),
    "pandas CSV without names": lambda p: pd.DataFrame(p).to_csv(),
    "pandas print": lambda p: frame(p).to_string(float_format=str, line_width=70, show_dimensions=True),
    "UTK .edat": lambda p: (
        "".join("\t".join([corner] * p.shape[1]) + "\n" for corner in ("0.000000000", "1.000000000"))
        + "1\n"
        + joined(p, inner="\t")
    ),
    "Python list": lambda p: wrapped(f"pts = {p.tolist()}"),
    "Python tuples": lambda p: "pts = [\n" + joined(p, "    ({},),  # point {i}") + "\n]",
    "Python script": lambda p: (
        f"import numpy as np\nN = {len(p)}\nP = np.array({p.tolist()}, float)\nprint(P)"
    ),
    "Python fractions": lambda p: f"[{joined(p, '[{}]', outer=', ', value=fraction('Fraction({}, {})'))}]",
    "Python records": lambda p: repr(frame(p).to_dict("records")),
    "Python dict": lambda p: repr(frame(p).to_dict("list")),
    "NumPy print": lambda p: numpy_text(str, p),
    "NumPy repr": lambda p: numpy_text(repr, p),
    "NumPy batch": lambda p: numpy_text(repr, p[None]),
    "NumPy .T": lambda p: f"np.array({p.T.tolist()}).T",
    "NumPy reshape": lambda p: wrapped(f"np.array([{flat(p)}]).reshape(-1, {p.shape[1]})"),
    "NumPy column_stack": lambda p: f"np.column_stack(({joined(p.T, '[{}]', outer=', ')}))",
    "PyTorch": lambda p: "pts = torch.tensor([" + joined(p, "[{}]", outer=",\n  ", value=short) + "])",
    "PyTorch print": lambda p: wrapped(f"tensor({p.tolist()}, device='cuda:0', grad_fn=<AddBackward0>)"),
    "MATLAB": lambda p: f"X = [{joined(p, inner=' ', outer='; ')};];",
    "MATLAB on lines": lambda p: "X = [ ...\n" + joined(p, "  {}; % point {j}") + "\n];",
    "MATLAB with a prime": lambda p: f"X = [{joined(p.T, outer='; ')}]';",
    "MATLAB print": lambda p: "X =\n" + in_blocks(p, matlab_heading),
    "Julia print": lambda p: f"{len(p)}×{p.shape[1]} Matrix{{Float64}}:\n" + joined(p, " {}", "  "),
    "Julia vectors": lambda p: f"{len(p)}-element Vector{{Vector{{Float64}}}}:\n" + joined(p, " [{}]"),
    "Julia rationals": lambda p: f"[{joined(p, '({})', outer=', ', value=fraction('{}//{}'))}]",
    "Mathematica": lambda p: wrapped(f"Out[3]= {{{joined(p, '{{{}}}', outer=', ', value=mathematica)}}}"),
    "R matrix": lambda p: wrapped(f"m <- matrix(c({flat(p.T)}), ncol = {p.shape[1]})"),
    "R matrix by row": lambda p: f"matrix(c({flat(p)}), {len(p)}, byrow = TRUE)",
    "R dput": lambda p: wrapped(f"structure(c({flat(p.T)}), .Dim = c({len(p)}L, {p.shape[1]}L))"),
    "R data frame": lambda p: wrapped(
        f"structure(list({named_lists(p, '{} = c({}), ')[:-2]}), "
        f'class = "data.frame", row.names = c(NA, -{len(p)}L))'
    ),
    "R rbind": lambda p: f"rbind({joined(p, 'c({})', outer=', ')})",
    "R cbind": lambda p: f"cbind({joined(p.T, 'c({})', outer=', ')})",
    "R print": lambda p: in_blocks(p, r_heading, "[{j},]"),
    "C": lambda p: (
        f"static const float p[{len(p)}][{p.shape[1]}] = {{\n"
        + joined(p, "  {{{}}}, /* {i} */", value="{!r}f".format)
        + "\n};"
    ),
    "C, flat": lambda p: wrapped(f"double p[][{p.shape[1]}] = {{{flat(p)}}};"),
    "JavaScript": lambda p: "const points = [\n" + joined(p, "  [ {} ], // {i}") + "\n];",
    "TikZ": lambda p: r"\addplot[only marks] coordinates {" + joined(p, "({})", ",", value=short) + "};",
    "named tuples": lambda p: joined(p, "P{j} = ({})"),
    "YAML": lambda p: "points:\n" + joined(p, "  - [{}]"),
    "a list for each axis": lambda p: named_lists(p, "{} = [{}]\n"),
    "a row for each axis": lambda p: named_lists(p, "{}, {}\n"),
    "a block for each axis": lambda p: named_lists(p, "# {}\n{}\n\n").replace(", ", "\n"),
    "JSON, nested": lambda p: json.dumps({"setup": {"n": len(p)}, "best": {"points": p.tolist()}}),
    "JSON Lines": lambda p: "\n".join(map(json.dumps, frame(p).to_dict("records"))),
    "JSON Lines of rows": lambda p: joined(p, "[{}]"),
    **{
        f"pandas JSON, {orient}": lambda p, orient=orient: frame(p).to_json(orient=orient)
        for orient in ("columns", "index", "split", "table", "records", "values")
    },
    "pandas JSON without names": lambda p: pd.DataFrame(p).to_json(),
}
BINARIES = {
    ".npy": lambda p: saved(np.save, p),
    ".npy, a batch of one": lambda p: saved(np.save, p[None]),
    ".npy with fields": lambda p: saved(np.save, np.rec.fromarrays(p.T, names=axes(p))),
    ".npz": lambda p: saved(np.savez_compressed, p),
    ".npz of axes": lambda p: saved(np.savez, n=len(p), **dict(zip(axes(p), p.T, strict=True))),
    ".mat": lambda p: saved(savemat, {"X": p, "N": len(p), "about": "a set"}, do_compression=True),
    ".xlsx": lambda p: saved(frame(p).to_excel, startrow=1, startcol=1),
    ".csv.gz": lambda p: gzip.compress(joined(p).encode()),
    ".npy.gz": lambda p: gzip.compress(saved(np.save, p)),
    ".csv.zip": lambda p: zipped({"set.csv": joined(p)}),
}
FORMS = TEXTS | BINARIES

# Files that do not say what they are. The reader may refuse them, but must not take them for another set.
TRAPS = {
    "transposed": lambda p: joined(p.T),
    "transposed .npy": lambda p: saved(np.save, p.T),
    "transposed literal": lambda p: repr(p.T.tolist()),
    "transposed by R": lambda p: by_r(p[:, :2].T if len(p) < 4 * p.shape[1] else p.T),
    "transposed by pandas": lambda p: pd.DataFrame(p.T).to_csv(),
    "transposed, with row labels": lambda p: joined(p.T, "dim{j}, {}"),
    "blocks without names": lambda p: joined(p.T, inner="\n", outer="\n\n"),
    "equal weights": lambda p: joined(np.c_[p, np.full(len(p), 1 / len(p))]),
    "named weights": lambda p: frame(p).assign(wt=0.5).to_csv(index=False),
    "a prefix": lambda p: "Best points: " + joined(p, value=short),
    "a prefix on tuples": lambda p: "here they are " + joined(p, "({})", value=short),
    "scaled afterwards": lambda p: f"pts = np.array({(p / 2).tolist()}) * 2",
    "elided": lambda p: np.array2string(p, threshold=1, edgeitems=2),
    "cut off": lambda p: repr(p.tolist()).rpartition(", [")[0],
}
