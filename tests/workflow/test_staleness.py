"""Only stale steps rerun. These tests drive the real Snakemake, some in a copy of the checkout."""

import os
import re
import shutil
import sysconfig
import venv

import pytest
from driver import copy_checkout, full_log, jobs, snakemake, summary_rows

from torusqmc import checker

pytestmark = pytest.mark.whole_runs

SEARCH = {"incumbent", "floor", "plan", "enumerate", "merge", "replay", "intervals", "verify_intervals"}
CELLS = {"minimize", "select", "exclude", "certify", "verify"}
SUMMARY = {"summarize", "summary"}


def run(checkout, *arguments, sizes="[4]", gammas="[1]", more=(), **options):
    config = ["--config", f"sizes={sizes}", f"gammas={gammas}", *more]
    return snakemake(checkout, *arguments, *config, root=checkout, **options)


def append(path, line):
    path.write_text(f"{path.read_text(encoding='utf-8')}\n{line}\n", encoding="utf-8")


def test_only_stale_steps_rerun(tmp_path):
    """One story, since each step needs a finished run. The folder's name needs quoting in a shell."""
    checkout = copy_checkout(tmp_path / "it's a $checkout")
    source, results = checkout / "src" / "torusqmc", checkout / "results"
    output = run(checkout)
    assert set(jobs(output)) >= SEARCH | CELLS
    assert "Proved optimal and verified: N = 4 at γ = 1." in output
    output = run(checkout)
    assert "Nothing to be done" in output and "N = 4 at γ = 1." in output
    run(checkout, "--report", "snakemake-report.html")
    assert "figure1.png" in (checkout / "snakemake-report.html").read_text(encoding="utf-8")

    for path in [*source.rglob("*.py"), *(checkout / "workflow").rglob("*.*")]:
        os.utime(path)
    append(source / "errors.py", "# a comment")
    assert not jobs(run(checkout, gammas="[1.0, '2/2']", more=["budget=5"]))

    # An edit, and then the old file moved back with its old date.
    shutil.copy2(source / "plotting.py", tmp_path)
    append(source / "plotting.py", "EDITED = True")
    assert set(jobs(run(checkout))) == {"figures", "html_report", "all"}
    shutil.move(tmp_path / "plotting.py", source / "plotting.py")
    assert set(jobs(run(checkout, "-n"))) == {"figures", "html_report", "all"}

    assert set(jobs(run(checkout, "summary", gammas="[1, 1.5]"))) == CELLS | SUMMARY

    before = {path: path.stat().st_mtime_ns for path in results.rglob("*.*") if "n004" in str(path)}
    output = run(checkout, "summary", sizes="[4, 5]", gammas="[1, 1.5]")
    assert set(re.findall(r"wildcards: .*\bn=(\d+)", full_log(output))) == {"005"}
    assert before == {path: path.stat().st_mtime_ns for path in before}
    assert list(summary_rows(results)) == [(4, "1"), (4, "3/2"), (5, "1"), (5, "3/2")]

    shutil.move(checkout, moved := tmp_path / "moved")
    assert set(jobs(run(moved, "summary"))) == SUMMARY | {"interval_table"}  # of fewer cases
    assert list(summary_rows(moved / "results")) == [(4, "1")]

    append(moved / "src" / "torusqmc" / "methods" / "walk" / "enumerate.py", "EDITED = True")
    rerun = set(jobs(run(moved, "summary", "-n")))
    assert "enumerate" in rerun
    assert not rerun & {"incumbent", "floor", "plan"}


def test_the_same_version_in_another_environment_reruns_nothing(finished, tmp_path):
    venv.create(environment := tmp_path / "environment")
    (packages,) = environment.glob("lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    other = {"root": copy_checkout(tmp_path / "elsewhere"), "python": environment / "bin" / "python"}
    output = finished(**other)
    assert "Building DAG" in output and "Nothing to be done" in output
    # Params of the same values under other names are a change.
    finished("seed=2", "effort=1")
    assert "anneal" in jobs(finished("seed=1", "effort=2", "-n"))


def test_whatever_a_certificate_refers_to_is_rebuilt(finished, tmp_path):
    results = tmp_path / "results"
    for deleted, rules in (
        (["intervals/n005_to6.jsonl", "points/n005_gamma2.csv"], {"intervals", "certify"}),
        (
            ["pruned/n005/gamma2/witnesses/0-of-2.jsonl", "best_known/n006_gamma2.csv"],
            {"minimize", "best_known"},
        ),
        (["pruned/n005/shards/1-of-2.jsonl", "heuristic/n006/floor.json"], {"enumerate", "floor"}),
        (["pruned/n005/floor.json"], {"plan"}),
    ):
        # Each round deletes earlier in the chain, so that it adds rules to those of the round before.
        for name in deleted:
            (results / name).unlink()
        assert set(jobs(finished("-n"))) >= rules
    finished()
    assert checker.run(results) == 0

    (results / "pruned/n005/plan.json").unlink()
    for target in ("all", "paper", "certificates", "shortlists", "catalog"):
        assert "plan" in jobs(finished("-n", target=target))


def test_a_second_config_leaves_no_stale_figure_and_says_what_its_summary_omits(tmp_path):
    figures = tmp_path / "results" / "figures"
    snakemake(tmp_path, "--config", "sizes=[4, 5]", "gammas=[1, 2]")
    (figures / "mine.png").touch()
    output = snakemake(tmp_path, "--config", "sizes=[4]", "gammas=[1]")
    assert {path.stem for path in figures.iterdir()} == {"figure1", "error_gamma1", "intervals", "mine"}
    assert "This summary omits 3 earlier proofs" in output
    assert "no longer" not in output
    assert checker.run(tmp_path / "results") == 0

    output = snakemake(tmp_path, "summary", "--config", "sizes=[4]", "gammas=[2]", "shards=2")
    assert [path.name for path in figures.iterdir()] == ["mine.png"]
    assert "1 can no longer be verified" in output and "n004_gamma1.json" in output


def test_a_workflow_profile_that_changes_is_not_answered_with_nothing_to_do(finished, tmp_path):
    profile = tmp_path / "profile" / "config.yaml"
    profile.parent.mkdir()
    for gamma in (2, 3):
        profile.write_text(f"config: ['sizes=[5]', 'shards=2', 'gammas=[{gamma}]']\n")
        output = snakemake(tmp_path, "summary", "--workflow-profile", profile.parent)
        assert f"Proved optimal and verified: N = 5 at γ = {gamma}." in output  # also without our logger
