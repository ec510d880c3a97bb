"""The command, as a user calls it."""

import dataclasses
import json
import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

import torusqmc
from torusqmc.cli.run import snakemake_command
from torusqmc.files import PROJECT

DIAGONAL = "".join(f"{i}/5,{i}/5\n" for i in range(5))


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def process(*argv, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
    return subprocess.run([sys.executable, *argv], check=False, **options)


def modules_loaded_by(*argv):
    script = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules)); import torusqmc.cli as c; c.main()"
    )
    return set(process("-c", script, *argv).stdout.splitlines()[-1].split())


@pytest.mark.parametrize("argv", [["--help"], ["--version"], ["score", "--help"], ["run", "--help"]])
def test_help_and_version_load_nothing_heavy(argv):
    loaded = modules_loaded_by(*argv)
    assert {name for name in loaded if "torusqmc." in name} == {
        "torusqmc.cli",
        "torusqmc.cli.arguments",
        "torusqmc.errors",
    }
    assert "numpy" not in loaded


def test_verify_loads_only_the_checker():
    parts = {name.split(".")[1] for name in modules_loaded_by("verify", "absent") if "torusqmc." in name}
    assert parts == {"cli", "errors", "checker"}


def test_scoring_needs_neither_numba_nor_snakemake():
    Path("set.csv").write_text(DIAGONAL)
    assert not {"numba", "snakemake", "matplotlib", "pandas"} & modules_loaded_by("score", "set.csv")


def test_verify_passes_on_its_arguments_and_the_status(call, monkeypatch):
    seen = []
    monkeypatch.setattr("torusqmc.checker.run", lambda path, *, replay: seen.append((path, replay)) or 3)
    assert call("verify", "results")[0] == call("verify", "one.json", "--no-replay")[0] == 3
    assert seen == [(Path("results"), True), (Path("one.json"), False)]


def test_exports_and_version(call):
    assert all(callable(getattr(torusqmc, name)) and name in dir(torusqmc) for name in torusqmc.__all__)
    assert not hasattr(torusqmc, "absent")
    assert call("--version") == (0, f"torusqmc {version('torusqmc')}\n", "")


def test_points_prints_csv_in_full_precision(call):
    status, out, err = call("points", "7", "--gamma", "3/2")
    assert (status, out.splitlines()[0], err) == (0, "x,y", "")
    printed = np.loadtxt(out.splitlines()[1:], delimiter=",")
    assert np.array_equal(printed, torusqmc.optimal_points(7, gamma=1.5).points)


@pytest.mark.parametrize("name", ["set.csv", "set.txt", "set.npy", "new folder/set.NPY", "set.json"])
@pytest.mark.parametrize("n", [1, 2, 3, 7])
def test_score_reads_back_what_points_writes(call, n, name):
    assert call("points", str(n), "--gamma", "6", "-o", name) == (0, "", "")
    status, out, err = call("score", name, "--gamma", "6", "--json")
    score = json.loads(out)
    assert (status, err, score["n"], score["dimension"], score["version"]) == (0, "", n, 2, 1)
    assert score["periodic_l2"] == pytest.approx(score["wce"] / 3, rel=1e-14)
    assert score["reference"]["status"] == "proved"
    assert score["reference"]["ratio"] == pytest.approx(1, abs=1e-12)


def test_json_carries_version_status_and_gamma(call):
    call("points", "5", "--gamma", "6", "-o", "set.json")
    document = json.loads(Path("set.json").read_text())
    assert (document["version"], document["status"], document["gamma"]) == (1, "proved", "6")
    assert "written for gamma = 6" in call("score", "set.json")[2]


def test_a_set_that_is_not_proved_is_labelled_everywhere(call, monkeypatch):
    unproved = dataclasses.replace(torusqmc.optimal_points(5), status="best-known", wce2_lower=None)
    monkeypatch.setattr("torusqmc.catalog.serve.shipped_points", lambda n, gamma: unproved)
    assert "best known, not proved" in call("points", "5")[2]
    assert "best known, not proved" in call("points", "5", "-o", "set.json")[2]
    assert json.loads(Path("set.json").read_text())["status"] == "best-known"
    assert "above the best known" in call("score", "-", stdin=DIAGONAL)[1]
    call("plot", "5", "-o", "set.svg")
    assert "not proved" in Path("set.svg").read_text(encoding="utf-8")


def test_score_says_how_far_a_set_is_from_the_optimum(call):
    ratio = torusqmc.wce([[i / 5, i / 5] for i in range(5)]) / torusqmc.optimal_points(5).wce
    assert f"{100 * (ratio - 1):.4g}% above the optimum" in call("score", "-", stdin=DIAGONAL)[1]
    assert "equals the optimum" in call("score", "-", stdin="# lattice\n2\n5\n1\n2\n")[1]


@pytest.mark.parametrize(
    ("text", "gamma", "reason"),
    [
        (DIAGONAL, "39.478", "--search looks for one"),
        (DIAGONAL, "1e-300", "digits"),
        ("0.1\n0.6\n", "1", "ships for this gamma in dimension 1"),
        ("# lattice\n3\n7\n1\n2\n3\n", "2", "ships for this gamma in dimension 3"),
        ("# lattice\n2\n1597\n1\n987\n", "1", "1597 points"),
    ],
)
def test_score_says_why_there_is_no_comparison(call, text, gamma, reason):
    status, out, _ = call("score", "-", "--json", "--gamma", gamma, stdin=text)
    score = json.loads(out)
    assert (status, score["reference"]) == (0, None)
    assert score["wce"] > 0
    assert reason in score["no_reference"]
    assert reason in call("score", "-", "--gamma", gamma, stdin=text)[1]


@pytest.mark.parametrize(
    "argv",
    [
        ["--levels", "design.csv"],
        ["design.csv", "--levels"],
        ["--levels", "5", "design.csv"],
        ["--levels=5", "design.csv"],
        ["--levels", "-"],
        ["--lattice", "5", "vector.txt"],
        ["--transpose", "rows.txt"],
    ],
)
def test_score_and_plot_take_the_reading_options(call, argv, monkeypatch):
    design = "1,1\n2,3\n3,5\n4,2\n5,4\n"
    Path("design.csv").write_text(design)
    Path("vector.txt").write_text("1\n2\n")
    Path("rows.txt").write_text("0 0.2 0.4 0.6 0.8\n0 0.4 0.8 0.2 0.6\n")
    score = json.loads(call("score", *argv, "--json", stdin=design)[1])
    assert (score["n"], score["dimension"], round(score["wce"], 10)) == (5, 2, 0.0892063775)
    drawn = []
    monkeypatch.setattr("torusqmc.cli.plot.draw_points", lambda ax, points, closed: drawn.append(points))
    assert call("plot", *argv, "-o", "set.svg", stdin=design)[0] == 0
    assert torusqmc.wce(drawn[0]) == pytest.approx(score["wce"])


def test_one_measure_out_of_range_leaves_the_others(call):
    _, out, err = call("score", "-", "--json", stdin="# lattice\n3000\n5\n" + "1\n" * 3000)
    assert json.loads(out)["periodic_l2"] is None
    assert json.loads(out)["wce"] > 0
    assert "periodic_l2: the result, about 1e-" in err


def test_plot_draws_a_size_and_a_file_whatever_its_name(call):
    assert call("plot", "13") == (0, "points-13.png\n", "")
    name = r"$\frac{$ set.csv"
    Path(name).write_text(DIAGONAL)
    assert call("plot", name) == (0, "$\\frac{$ set.png\n", "")
    for picture in Path().glob("*.png"):
        red, _, blue = imread(picture)[..., :3].T
        assert (blue - red > 0.3).sum() > 100
    call("plot", "-", "--columns", "1,3", "-o", "set.pdf", stdin="# lattice\n3\n7\n1\n2\n3\n")
    assert Path("set.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("argv", "cause"),
    [
        ([], "required"),
        (["draw"], "invalid choice"),
        (["points", "five"], "invalid int"),
        (["points", "0"], "0"),
        (["points", "2000000"], "2000000"),
        (["points", "5", "--gamma", "0"], "positive"),
        (["points", "5", "--effort", "0"], "effort"),
        (["points", "5", "-o", "set.xlsx"], "cannot tell the format"),
        (["points", "5", "-o", "set.csv/inside.csv"], "set.csv"),
        (["score", "two\nlines"], "cannot read two lines"),
        (["score", "-"], "standard input: the file is empty"),
        (["score", "set.csv", "--gamma", "-1"], "positive"),
        (["score", "--levels", "0", "set.csv"], "at least 1"),
        (["score", "--lattice", "2.5", "set.csv"], "whole number"),
        (["score", "--levels", "--lattice", "5", "set.csv"], "not allowed with"),
        (["plot", "set.csv", "--columns", "1"], "needs 2 coordinates"),
        (["plot", "5", "-o", "set.csv"], "cannot tell the format"),
    ],
)
def test_an_error_is_one_line_on_standard_error(call, argv, cause):
    Path("set.csv").write_text(DIAGONAL)
    status, out, err = call(*argv)
    assert status in (1, 2)
    assert (out, err.count("\n"), os.listdir()) == ("", 1, ["set.csv"])
    assert err.startswith("torusqmc: error: ")
    assert cause in err


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    result = process("-m", "torusqmc", "score", "-", "--gamma", "7", input=DIAGONAL, stdout=writer)
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, "")


def test_run_prefers_local_files_and_falls_back_to_packaged_ones():
    root = PROJECT

    def passed(*options):
        command = snakemake_command(options)
        return [word.replace(str(root), "ROOT") for word in command[command.index("-s") + 2 :]]

    default = ["--workflow-profile", "ROOT/profiles/default"]
    assert passed("--configfile", "config/paper.yaml", "config/absent.yaml", "-n", "config/paper.yaml") == [
        *default,
        *("--configfile", "ROOT/config/paper.yaml", "config/absent.yaml", "-n", "config/paper.yaml"),
    ]
    assert passed("--profile=profiles/default") == [*default, "--profile=ROOT/profiles/default"]
    assert passed("--workflow-profile", "none") == ["--workflow-profile", "none"]
    Path("config").mkdir()
    Path("config/paper.yaml").touch()
    assert passed("--configfile=config/paper.yaml") == [*default, "--configfile=config/paper.yaml"]


def test_run_plans_the_packaged_workflow_in_the_current_folder():
    Path("default").mkdir()
    result = process("-m", "torusqmc", "run", "-n", "--config", "sizes=[3]")
    assert result.returncode == 0, result.stderr
    assert str(PROJECT / "profiles" / "default") in result.stderr
    assert "results/" in result.stdout
    assert process("-m", "torusqmc", "run", "--no-such-option").returncode == 2
