"""The shape that docs/contributing.md promises."""

import ast
import re

import yaml
from driver import ROOT, snakemake

from torusqmc import __version__
from torusqmc.methods.chain import CHAIN


def test_a_rule_its_script_and_its_function_share_one_name():
    text = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "workflow" / "rules").glob("*.smk"))
    rules = [rule for rule in re.split(r"^rule ", text, flags=re.MULTILINE)[1:] if "    shell:" in rule]
    names = [rule.partition(":")[0] for rule in rules]
    assert sorted(names) == sorted(path.stem for path in (ROOT / "workflow" / "scripts").glob("*.py"))
    for name, rule in zip(names, rules, strict=True):
        assert '"{params.job} ' in rule
        assert (f'job=step("{name}").job' if name in CHAIN else f'job=job("{name}"') in rule
        script = ast.parse((ROOT / "workflow" / "scripts" / f"{name}.py").read_bytes())
        functions = [node.name for node in script.body if isinstance(node, ast.FunctionDef)]
        assert functions in ([name], [name, "warm_up"])
    assert set(CHAIN) < set(names)


def test_snakemakes_linter_asks_only_for_conda(tmp_path):
    output = snakemake(tmp_path, "--lint", succeeds=False)
    titles = set(re.findall(r"^ +\* (.*):$", output, re.MULTILINE))
    assert titles == {"Specify a conda environment or container for each rule."}


def test_the_citation_names_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text(encoding="utf-8"))["version"] == __version__
