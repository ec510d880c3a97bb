"""One self-contained page with everything that a run found."""

import base64
import platform
from html import escape
from importlib import metadata
from pathlib import Path

import gmpy2
import pandas as pd

from torusqmc.files import read_document, write_text
from torusqmc.report.tables import read_text_table

_PACKAGES = ("torusqmc", "snakemake", "numpy", "scipy", "pandas", "gmpy2", "numba", "matplotlib")
_RESULT_COLUMNS = {
    "n": "N",
    "gamma": "γ",
    "status": "status",
    "wce": "wce",
    "lattice_generator": "lattice",
    "gap": "gap to the floor",
    "permutation": "permutation",
}
_AUDIT_TITLES = {
    "audit_values": "The printed values beside ours",
    "audit_counts": "Semi-canonical permutations and classes",
    "audit_symmetries": "Equivalent permutations in one row of Table 1",
    "audit_lattices": "Rank-1 lattices are stationary points",
}
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem;
       color: #1c1c1c; background: #fff; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc; }
nav a { margin-right: 1rem; }
.scroll { overflow: auto; max-height: 36rem; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: .15rem .7rem; text-align: left; white-space: nowrap; }
th { position: sticky; top: 0; background: #e4ebf4; }
tr:nth-child(even) { background: #f5f5f5; }
figure { display: inline-block; vertical-align: top; margin: 1rem 1rem 1rem 0; }
img { max-width: 100%; }
figcaption { font-size: 13px; color: #555; }
details p { white-space: pre-wrap; overflow-wrap: anywhere; }
"""
_INTRODUCTION = (
    "wce is the worst-case error of the N-point average over the unit ball of periodic functions with "
    "mixed first derivatives and weight γ. A row reads <em>proved</em> only if the independent checker "
    "passed its certificate. A <em>best-known</em> row is not proved optimal. "
    "<code>torusqmc verify results</code> checks every row again."
)


def write_report(
    summary: Path,
    message: Path,
    table1: Path,
    audits: list[Path],
    figures: list[Path],
    verdicts: list[Path],
    output: Path,
) -> None:
    """Write the report."""
    headlines = "".join(f"<li>{escape(line)}</li>" for line in message.read_text("utf-8").splitlines())
    theorems = "".join(f"<p>{escape(read_document(path, 'verdict')['theorem'])}</p>" for path in verdicts)
    sections = {
        "What was proved": f"<ul>{headlines}</ul><p>{_INTRODUCTION}</p>"
        f"<details><summary>The checker's statements, in full</summary>{theorems}</details>",
        "Results": _table(read_text_table(summary)[list(_RESULT_COLUMNS)].rename(columns=_RESULT_COLUMNS)),
        "Table 1": "<p>The table of Hinrichs and Oettershagen, computed afresh.</p>"
        + _table(read_text_table(table1)),
        "Figures": "".join(map(_figure, figures)),
        "Audit of the paper": "".join(map(_audit, audits)),
        "Versions": _table(_versions()),
    }
    links = "".join(f'<a href="#part{place}">{title}</a> ' for place, title in enumerate(sections))
    body = "".join(
        f'<h2 id="part{place}">{title}</h2>\n{content}\n'
        for place, (title, content) in enumerate(sections.items())
    )
    write_text(
        output,
        '<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>torusqmc report</title>\n<style>{_STYLE}</style>\n"
        f"<h1>Optimal point sets on the 2-torus</h1>\n<nav>{links}</nav>\n{body}</html>\n",
    )


def _table(rows: pd.DataFrame) -> str:
    if rows.empty:
        return "<p>No size in this run has an entry here.</p>"
    return f'<div class="scroll">{rows.to_html(index=False, border=0, escape=True)}</div>'


def _audit(path: Path) -> str:
    rows, lead = read_text_table(path), ""
    if path.stem == "audit_values":
        rows = rows.sort_values("verdict", key=lambda verdicts: verdicts == "agrees", kind="stable")
        agreeing = (rows["verdict"] == "agrees").sum()
        lead = f"<p>{agreeing} of {len(rows)} entries agree. The others come first.</p>"
    return f"<h3>{escape(_AUDIT_TITLES[path.stem])}</h3>{lead}{_table(rows)}"


def _figure(path: Path) -> str:
    image, name = path.read_bytes(), escape(path.stem)
    width = int.from_bytes(image[16:20]) // 2  # from the PNG header: half size is sharp on any screen
    source = "data:image/png;base64," + base64.b64encode(image).decode()
    return (
        f'<figure><img alt="{name}" width="{width}" src="{source}">'
        f"<figcaption>figures/{name}.pdf</figcaption></figure>"
    )


def _versions() -> pd.DataFrame:
    versions = {name: metadata.version(name) for name in _PACKAGES}
    versions |= {"Python": platform.python_version(), "GMP": gmpy2.mp_version(), "MPFR": gmpy2.mpfr_version()}
    return pd.DataFrame(versions.items(), columns=["software", "version"])
