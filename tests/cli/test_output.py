"""What cannot succeed is refused before the work."""

import errno
import os
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def no_work(monkeypatch):
    def fail(*_, **__):
        pytest.fail("the work was started")

    for name in ("catalog.serve.shipped_points", "cli.plot.read_point_file", "cli.score.read_point_file"):
        monkeypatch.setattr(f"torusqmc.{name}", fail)


@pytest.mark.parametrize(
    "command", [("points", "300", ".csv"), ("plot", "300", ".png"), ("plot", "file", ".svg")]
)
@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("set.xlsx", "cannot tell the format"),
        ("set", "cannot tell the format"),
        ("folder{}", "it is a folder"),
        (".", "it is a folder"),
        ("file/set{}", "cannot write file"),
        ("file/new/set{}", "cannot write file"),
        ("broken/set{}", "cannot write broken"),
        ("new/" + "s" * 250 + "{}", "too long"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_output(call, command, name, cause):
    *argv, suffix = command
    Path(f"folder{suffix}").mkdir()
    Path("file").touch()
    Path("broken").symlink_to("nowhere")
    before = sorted(os.listdir())
    status, out, err = call(*argv, "-o", name.format(suffix))
    assert (status, out, err.count("\n"), sorted(os.listdir())) == (1, "", 1, before)
    assert cause in err


@pytest.mark.parametrize("argv", [["points", "300", "-o", "new/set.csv"], ["plot", "300"]])
def test_a_folder_that_may_not_be_written(call, monkeypatch, argv):
    def deny(*_):  # as root may write anywhere, a mode would not do
        raise PermissionError(errno.EACCES, "Permission denied")

    monkeypatch.setattr(os, "mkdir", deny)
    status, _, err = call(*argv)
    assert (status, err.endswith(": Permission denied\n")) == (1, True)


@pytest.mark.parametrize(
    ("argv", "cause"),
    [
        (["points", "300", "--effort", "nan", "-o", "new/set.csv"], "effort"),
        (["points", "300", "--seed", "-1"], "seed"),
        (["points", "2000000", "--dimension", "3"], "limit"),
        (["points", "5", "--format", "npy"], "name a file"),
        (["plot", "300", "--dimension", "1"], "needs 2 coordinates"),
        (["score", "file", "--smoothness", "4"], "smoothness"),
    ],
)
def test_a_bad_argument(call, argv, cause):
    status, _, err = call(*argv)
    assert (status, os.listdir()) == (1, [])
    assert cause in err
