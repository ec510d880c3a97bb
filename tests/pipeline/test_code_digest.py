"""What a rule's code digest covers: all that its job runs, and no other method's code."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from driver import ROOT, copy_checkout

from torusqmc.files import PACKAGE
from torusqmc.methods.table import METHODS
from torusqmc.pipeline.code_digest import Sources, files_of, parsed

SCRIPTS = sorted((ROOT / "workflow" / "scripts").glob("*.py"))
PRINT_DIGESTS = """
import json, types
from torusqmc.methods.table import METHODS
from torusqmc.pipeline.session import Session
code = Session(types.SimpleNamespace(basedir="elsewhere"), {}, None).code
print(json.dumps([[each.checks[0], rule, code(rule, each)] for each in METHODS for rule in each.stages]))
"""


def test_a_digest_follows_the_code_and_nothing_else():
    def digest(source):
        return parsed(source.encode(), Path("module.py")).digest

    plain = digest("def f(x):\n    return x + 1, 'a'\n")
    assert plain == digest(
        '"""Doc."""\n# note\ndef f( x ):\n    """Doc."""\n    return (x+1,\n "a")  # why\n'
    )
    others = [
        "x + 2, 'a'",
        "x + 1.0, 'a'",
        "x + True, 'a'",
        "x - 1, 'a'",
        "1 + x, 'a'",
        "x + 1, b'a'",
        "x + 0, 'a'",
    ]
    assert len({plain, *(digest(f"def f(x):\n    return {value}\n") for value in others)}) == len(others) + 1


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.stem)
def test_a_rule_depends_on_every_module_that_its_script_loads(script):
    command = [sys.executable, "-P", "-X", "importtime", script, "--help"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = set(re.findall(r"\| +torusqmc\.([\w.]+)$", lines, re.MULTILINE))
    declared = {
        ".".join(Path(path).relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__")
        for path in Sources().modules(script)
    }
    assert "pipeline.job" in loaded
    assert loaded <= declared
    if script.stem not in ("figures", "html_report", "smoothness", "growth"):
        assert not [
            name for name in declared if name.startswith(("report.figures", "report.html", "plotting"))
        ]
    # No step of a proof reads an earlier result. `smoothness` and `growth` only show some.
    if script.stem not in ("export", "bound", "confirm_bounds", "ship", "smoothness", "growth"):
        assert not [name for name in declared if name.startswith("catalog")]
    if script.stem not in ("audit", "table1", "count_size", "html_report"):  # nor a published value
        assert not [name for name in declared if name.startswith("paper")]


def test_no_part_of_a_proof_reads_the_catalogue_or_a_published_value():
    sources = Sources()
    parts = {stage.part for method in METHODS for stage in method.stages.values() if stage.part}
    for part in parts:
        modules = sources.modules(files_of(part.partition(":")[0])[-1])
        assert not [path for path in modules if path.relative_to(PACKAGE).parts[0] in ("catalog", "paper")]
    assert len(parts) > 20


@pytest.fixture(scope="module")
def before():
    return digests(ROOT)


def digests(checkout):
    command = [sys.executable, "-c", PRINT_DIGESTS]
    return json.loads(subprocess.run(command, cwd=checkout / "src", capture_output=True, check=True).stdout)


@pytest.mark.parametrize(
    ("folder", "methods", "among_rules"),
    [
        ("methods/cube", {"cube"}, {"incumbent", "floor", "plan", "enumerate", "certify"}),
        ("methods/wide", {"wide"}, {"incumbent", "plan", "enumerate", "certify"}),
        ("methods/fibonacci", {"fibonacci"}, {"floor", "certify"}),
        ("methods/plane", {"plane", "wide", "fibonacci", "latin"}, {"floor", "plan", "intervals"}),
        ("methods/latin", {"latin"}, {"plan", "enumerate", "certify"}),
        ("methods/best_known", {"best_known"}, {"floor", "best_known"}),
        ("checker/methods/intervals", {"plane", "wide"}, {"verify_intervals"}),
        ("checker/methods/wide", {"wide"}, {"replay", "verify", "verify_intervals"}),
        ("checker/methods/latin", {"latin"}, {"replay", "verify", "export"}),
        ("checker/methods/cube", {"cube"}, {"replay", "verify", "export"}),
        ("checker/methods/fibonacci", {"fibonacci"}, {"verify", "export"}),
    ],
)
def test_editing_one_methods_code_makes_only_its_cases_stale(before, tmp_path, folder, methods, among_rules):
    checkout = copy_checkout(tmp_path)
    for path in (checkout / "src" / "torusqmc" / folder).glob("*.py"):
        path.write_text(path.read_text(encoding="utf-8") + "\nEDITED = True\n", encoding="utf-8")
    stale = [now for now, then in zip(digests(checkout), before, strict=True) if now != then]
    assert {method for method, _, _ in stale} == methods
    assert {rule for _, rule, _ in stale} >= among_rules
