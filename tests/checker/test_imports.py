"""The checker stands alone, and a method's code is reached only through the table."""

import ast
import graphlib
import sys
from pathlib import Path

from torusqmc import checker
from torusqmc.checker.methods.table import METHODS

ROOT = Path(checker.__file__).parent
FILES = sorted(ROOT.rglob("*.py"))
TABLE = ROOT / "methods/table.py"
SHARED = {"walk", "intervals"}
FOLDERS = {file.parent for file in ROOT.glob("methods/*/__init__.py") if file.parent.name not in SHARED}


def nodes_of(file):
    return ast.walk(ast.parse(file.read_text(encoding="utf-8")))  # this also goes inside functions


def imported_by(file):
    found = set()
    for node in nodes_of(file):
        if isinstance(node, ast.ImportFrom) and node.level:
            stem = file.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            names = [stem / alias.name for alias in node.names] if stem.is_dir() else [stem]
            found |= {name.with_suffix(".py") for name in names}
    return found


def reached_from(*files):
    """All that some files import, but for what the table does."""
    found = set(files)
    while new := {other for file in found - {TABLE} for other in imported_by(file)} - found:
        found |= new
    return found


def test_the_source_imports_only_itself_the_standard_library_and_three_packages():
    allowed = {*sys.stdlib_module_names, "gmpy2", "numba", "numpy"} - {"importlib", "fcntl", "pickle"}
    for file in FILES:
        assert imported_by(file) <= set(FILES)
        for node in nodes_of(file):
            assert not isinstance(node, ast.Assert), "python -O would skip it"
            assert not (isinstance(node, ast.Constant) and isinstance(node.value, float))
            if isinstance(node, ast.Import):
                assert {alias.name.split(".")[0] for alias in node.names} <= allowed
            if isinstance(node, ast.ImportFrom) and node.level == 0:
                assert node.module.split(".")[0] in allowed


def test_numba_is_used_by_its_documented_names():
    for node in (node for file in FILES for node in nodes_of(file)):
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("numba"):
            assert node.module in ("numba", "numba.extending")
        name = node.attr if isinstance(node, ast.Attribute) else getattr(node, "arg", None) or ""
        assert name == "_" or not name.startswith("_")


def test_no_imports_form_a_circle_and_the_formats_import_no_check():
    graphlib.TopologicalSorter({file: imported_by(file) for file in FILES}).prepare()
    assert {file.parent for file in reached_from(*ROOT.glob("formats/*.py"))} == {ROOT, ROOT / "formats"}


def test_only_the_table_leads_into_a_methods_folder():
    assert {folder.name for folder in FOLDERS} >= {"plane", "wide", "cube", "fibonacci"}
    for file in set(FILES) - {TABLE}:
        if file.parent not in FOLDERS:
            assert not {other.parent for other in imported_by(file)} & FOLDERS, file


def test_the_table_hides_only_the_methods_folders():
    """So a digest that stops at the table, and adds one folder, covers all that a case runs."""
    shared = {file for file in imported_by(TABLE) if file.parent not in FOLDERS}
    assert ROOT / "methods/best_known.py" in shared
    assert shared <= reached_from(ROOT / "__init__.py")


def test_the_intervals_need_neither_the_table_nor_a_methods_folder():
    reached = reached_from(*ROOT.glob("methods/intervals/*.py"))
    assert TABLE not in reached and not {file.parent for file in reached} & FOLDERS
    assert ROOT / "methods/walk/descent.py" in reached


def test_a_method_has_a_name_of_its_own_and_a_replay_if_it_searches():
    assert len({(method.keys.family, method.keys.method) for method in METHODS}) == len(METHODS)
    for method in METHODS:
        assert method.keys.searches == (method.replayer is not None)
