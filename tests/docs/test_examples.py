"""Every example of the README and the manual that takes seconds, with its output.

A block of `pycon` or `console` is run. A block after `<!-- save as NAME -->` is written to that file. Only a
block of `sh`, which installs something or takes minutes, is not run.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from driver import ROOT
from sybil import Region, Sybil
from sybil.evaluators.doctest import DocTestEvaluator
from sybil.parsers.abstract.doctest import DocTestStringParser
from sybil.parsers.markdown import CodeBlockParser

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
SAVED = re.compile(r"<!-- save as (\S+) -->\n```\w*\n(.*?)```", re.DOTALL)
AFTER_THE_PAPER = "<!-- after make paper -->"  # such a page starts from the run that other tests share


def run_console(example):
    for command, expected in re.findall(
        r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", example.parsed, re.MULTILINE
    ):
        done = subprocess.run(
            command, shell=True, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        # A line of three dots stands for any lines. Doctest would take it for a prompt.
        if not doctest.OutputChecker().check_output(expected, done.stdout, FLAGS):
            return f"$ {command}\n{done.stdout}"
        if done.returncode and not re.search("error|FAILED", expected):
            return f"$ {command}\nended with the status {done.returncode}"
    return None


def save_file(example):
    path, text = example.parsed
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text, encoding="utf-8")


def parse_pycon(document):
    for block in CodeBlockParser("pycon", lambda example: None)(document):
        for region in DocTestStringParser(DocTestEvaluator(FLAGS))(block.parsed, document.path):
            region.adjust(block, block.parsed)
            yield region


def parse_saved(document):
    for block in SAVED.finditer(document.text):
        yield Region(block.start(), block.end(), block.groups(), save_file)


EXAMPLES = Sybil([parse_pycon, parse_saved, CodeBlockParser("console", run_console)], encoding="utf-8")
WITH_EXAMPLES = [page for page in PAGES if re.search("```(pycon|console)", page.read_text(encoding="utf-8"))]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_examples_print_what_the_page_says(page, tmp_path, monkeypatch, request):
    if AFTER_THE_PAPER in page.read_text(encoding="utf-8"):
        shutil.copytree(request.getfixturevalue("paper_results").parent, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]))
    monkeypatch.setenv("TORUSQMC", str(ROOT))
    examples = list(EXAMPLES.parse(page))
    assert examples
    for example in examples:
        example.evaluate()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_no_python_example_escapes_the_tests(page):
    assert "```python" not in SAVED.sub("", page.read_text(encoding="utf-8"))
