"""The manual's tables are those of the catalogue, and its reference covers what is public."""

import importlib
import inspect
import re
import runpy
from fractions import Fraction

import pytest
from driver import ROOT

from torusqmc import optimal_points

GENERATE = runpy.run_path(ROOT / "docs" / "tools" / "generate.py")
BLOCKS = [
    pytest.param(block[0], id=f"{page.name}-{block[2]}")
    for page in GENERATE["PAGES"]
    for block in GENERATE["BLOCK"].finditer(page.read_text(encoding="utf-8"))
]
MANUAL = "".join(page.read_text(encoding="utf-8") for page in GENERATE["PAGES"])
DOCUMENTED = re.findall(r"^::: (\S+)", MANUAL, re.MULTILINE)


def found(name):
    module, _, attribute = name.rpartition(".")
    return getattr(importlib.import_module(module), attribute)


@pytest.mark.parametrize("block", BLOCKS)
def test_a_generated_table_is_not_stale(block):
    assert GENERATE["refreshed"](block) == block, "run `make docs-tables`"


def test_every_generated_table_is_shown():
    assert {block[1] for block in GENERATE["BLOCK"].findall(MANUAL)} == set(GENERATE["TABLES"])


def test_the_class_changes_where_the_results_say():
    page = (ROOT / "docs" / "reference" / "results.md").read_text(encoding="utf-8")
    sizes, _, places = re.search(r"^\| N \| 7 \|.*\n.*\n.*", page, re.MULTILINE)[0].splitlines()
    step = Fraction(1, 10**6)
    for n, gammas in zip(sizes.split("|")[2:-1], places.split("|")[2:-1], strict=True):
        for gamma in map(Fraction, gammas.split(",")):
            below, above = (optimal_points(int(n), gamma + side) for side in (-step, step))
            assert below.status == above.status == "proved" and below.permutation != above.permutation


def test_every_name_of_an_all_is_in_the_reference():
    shown = {id(found(name)) for name in DOCUMENTED}
    for path in (ROOT / "src" / "torusqmc").rglob("*.py"):
        if re.search(r"^__all__", path.read_text(encoding="utf-8"), re.MULTILINE):
            module = ".".join(path.relative_to(ROOT / "src").with_suffix("").parts).removesuffix(".__init__")
            names = importlib.import_module(module).__all__
            assert not [name for name in names if id(found(f"{module}.{name}")) not in shown], module


@pytest.mark.parametrize("name", DOCUMENTED)
def test_a_public_function_has_its_sections_and_an_example(name):
    public, text = found(name), inspect.getdoc(found(name))
    if inspect.isfunction(public):
        sections = set(re.findall(r"^(\w+)\n-+$", text, re.MULTILINE))
        assert sections >= {"Parameters", "Returns", "Raises", "Examples"} and ">>> " in text
        assert not [
            each for each in inspect.signature(public).parameters if not re.search(rf"\b{each}\b", text)
        ]
    else:
        assert text
