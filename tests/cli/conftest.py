import io
import sys

import pytest

from torusqmc.cli import main


@pytest.fixture
def call(capsys, monkeypatch, tmp_path):
    """Run the command in an empty folder, and return its status, its output and its errors."""
    monkeypatch.chdir(tmp_path)

    def run(*argv, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        try:
            status = main(argv)
        except SystemExit as stop:
            status = stop.code
        return (status, *capsys.readouterr())

    return run
