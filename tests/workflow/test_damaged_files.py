"""A step that is given a damaged file stops, names it and writes nothing."""

import shutil
from pathlib import Path

import pytest
from driver import step, truncate

from torusqmc.errors import TorusError
from torusqmc.methods.chain import File
from torusqmc.methods.parts import Inputs
from torusqmc.methods.plane.certify import certify
from torusqmc.model.case import Case
from torusqmc.pipeline.closing import closing_message

CURE = "delete it and run again"
ELEVEN = Case.from_name("n011_gamma6")


@pytest.fixture
def copied(results, tmp_path, monkeypatch):
    shutil.copytree(results, tmp_path / "results", ignore=shutil.ignore_patterns("logs", "figures"))
    monkeypatch.chdir(tmp_path)
    return Path("results")


@pytest.mark.parametrize("fault", ["missing", "truncated", "of another size", "twice", "left out"])
def test_a_bad_shard_stops_the_merge(copied, fault):
    folder = copied / "pruned" / "n011"
    shards = sorted((folder / "shards").iterdir())
    if fault == "missing":
        shards[1].unlink()
    elif fault == "truncated":
        truncate(shards[1])
    elif fault == "left out":
        shards.pop()
    else:
        shutil.copy(shards[0] if fault == "twice" else copied / "pruned/n010/shards/1-of-2.jsonl", shards[1])
    with pytest.raises(TorusError, match="has 2 shards" if fault == "left out" else r"1-of-2\.jsonl"):
        files = {File.PLAN: [folder / "plan.json"], File.SHARD: shards}
        step("merge")(Inputs(ELEVEN, copied, files), copied / "merged.jsonl")
    assert not (copied / "merged.jsonl").exists()


@pytest.mark.parametrize(
    "name",
    [
        "floor.json",
        "plan.json",
        "shards/1-of-2.jsonl",
        "shortlist.jsonl",
        "gamma6/witnesses/0-of-2.jsonl",
        "gamma6/selection.json",
        "gamma6/exclusions/1-of-2.json",
    ],
)
def test_a_truncated_file_is_named_and_nothing_is_certified(copied, name):
    folder = copied / "pruned" / "n011"
    truncate(folder / name)
    files = {
        File.SHORTLIST: [folder / "shortlist.jsonl"],
        File.WITNESSES: sorted((folder / "gamma6/witnesses").iterdir()),
        File.SELECTION: [folder / "gamma6/selection.json"],
        File.EXCLUSION: sorted((folder / "gamma6/exclusions").iterdir()),
    }
    outputs = [copied / "points.csv", copied / "certificate.json"]
    with pytest.raises(TorusError, match=name):
        step("certify")(Inputs(ELEVEN, copied, files), certify, *outputs)
    assert not any(path.exists() for path in outputs)


@pytest.mark.parametrize(
    "changed",
    [
        "certificates/n011_gamma6.json",
        "points/n011_gamma6.csv",
        "pruned/n011/floor.json",
        "pruned/n011/shards/1-of-2.jsonl",
        "pruned/n011/gamma6/witnesses/0-of-2.jsonl",
    ],
)
def test_no_row_is_written_for_files_that_the_checker_has_not_seen(copied, changed):
    with (copied / changed).open("a") as stream:
        stream.write("\n")
    inputs = [copied / "certificates/n011_gamma6.json"], [copied / "pruned/n011/gamma6/verdict.json"]
    with pytest.raises(TorusError, match=f"{changed} is not as the checker passed it"):
        step("summarize")(*inputs, [], 0, copied / "new.txt", copied / "new.csv")
    assert not (copied / "new.csv").exists()


@pytest.mark.parametrize(
    "changed",
    ["points/n011_gamma6.csv", "best_known/n014_gamma1.json", "tables/summary.csv", "tables/summary.txt"],
)
def test_no_page_and_no_closing_message_repeats_a_claim_whose_file_has_changed(copied, changed):
    assert "Proved optimal and verified" in closing_message(copied)
    (copied / changed).write_bytes((copied / changed).read_bytes().replace(b"1", b"2"))
    assert closing_message(copied) == f"error: {copied / changed} is not as the checker passed it: {CURE}"
    summary, intervals, page = (
        copied / "tables/summary.csv",
        copied / "tables/intervals.csv",
        copied / "new.html",
    )
    for rule, arguments in {
        "html_report": (intervals, [], [], "{}", page),
        "figures": (copied / "tables/comparison.csv", intervals),
        "table1": ([], page, page, page),
        "audit": ([], page),
        "compare": (page, page),
        "smoothness": (page, page, page),
    }.items():
        with pytest.raises(TorusError, match=changed):
            step(rule)(summary, *arguments)
    assert not page.exists()
