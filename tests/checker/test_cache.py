"""The replay's compiled kernels are kept between runs, and no state of their cache stops a run."""

import importlib.util
import os
import subprocess
import sys
from pathlib import Path

import pytest

from torusqmc.checker import kernels

SOURCE = """
from numba import int64
from torusqmc.checker.kernels import kernel

@kernel(int64)
def double(x):
    return 2 * x

@kernel(int64)
def square(x):
    return x * x
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Import a small file of kernels afresh, and return how many of them came from the cache."""
    monkeypatch.setenv("TORUSQMC_CACHE", str(tmp_path / "cache"))

    def load_kernels(source=SOURCE):
        (tmp_path / "small_kernels.py").write_text(source)
        spec = importlib.util.spec_from_file_location("small_kernels", tmp_path / "small_kernels.py")
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "small_kernels", module)
        spec.loader.exec_module(module)
        assert (module.double(5), module.square(5)) == (10, 25)
        return sum(len(kernel.stats.cache_hits) for kernel in (module.double, module.square))

    return load_kernels


def test_the_cache_folder_follows_the_environment(tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setenv("TORUSQMC_CACHE", "first")
    monkeypatch.setenv("XDG_CACHE_HOME", "second")
    assert kernels.cache_root() == Path("first")
    monkeypatch.setenv("TORUSQMC_CACHE", "")
    assert kernels.cache_root() == Path("second/torusqmc")
    monkeypatch.delenv("XDG_CACHE_HOME")
    assert kernels.cache_root() == tmp_path / ".cache/torusqmc"


def test_another_source_version_or_processor_gets_another_folder(load, tmp_path, monkeypatch):
    assert (load(), load(), load(SOURCE + "# changed\n")) == (0, 2, 0)
    codegen = type(kernels.cpu_target.target_context.codegen())
    changes = [
        (sys, "version", "0"),
        (kernels.numba, "__version__", "0"),
        (codegen, "magic_tuple", lambda self: "another"),
    ]
    for owner, name, value in changes:
        with monkeypatch.context() as patch:
            patch.setattr(owner, name, value)
            assert load() == 0
    assert len(list((tmp_path / "cache").iterdir())) == 5
    assert load() == 2


@pytest.mark.parametrize(
    "damage",
    [
        lambda own, other: b"",
        lambda own, other: own[: len(own) // 2],
        lambda own, other: own[:1000] + bytes([own[1000] ^ 1]) + own[1001:],
        lambda own, other: other,
    ],
    ids=["emptied", "truncated", "one bit", "another kernel's"],
)
def test_a_damaged_file_is_compiled_afresh_and_mended(damage, load, tmp_path):
    load()
    own, other = tmp_path.glob("cache/*/*")
    own.write_bytes(damage(own.read_bytes(), other.read_bytes()))
    assert (load(), load()) == (1, 2)


def test_a_cache_that_cannot_be_written_is_done_without(load, tmp_path):
    (tmp_path / "cache").write_text("a file is in the way, which stops root too")
    assert (load(), load()) == (0, 0)


def test_a_read_only_cache_is_read_and_no_partial_file_stays(load, tmp_path, monkeypatch):
    def deny(*arguments):
        raise PermissionError

    load()
    next(tmp_path.glob("cache/*/double*")).unlink()
    monkeypatch.setattr(Path, "replace", deny)
    assert (load(), load()) == (1, 1)
    assert len(list(tmp_path.glob("cache/*/*"))) == 1


def test_a_missing_home_is_done_without(load, monkeypatch):
    def no_home():
        raise RuntimeError("Could not determine home directory.")

    monkeypatch.delenv("TORUSQMC_CACHE")
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setattr(Path, "home", no_home)
    assert load() == 0


def test_the_real_kernels_survive_two_first_runs_at_once_and_then_load(tmp_path):
    script = """
import pathlib, sys
from torusqmc import checker
checker.load_replay()
walk, leaves = (sys.modules[f"torusqmc.checker.{name}"] for name in ("walk", "leaves"))
compiled = walk.walk, leaves.add_screen_sums, leaves.mark_lower_images, leaves.replace_by_least
checker.verify_certificate(pathlib.Path(sys.argv[1]))
print(sum(len(kernel.stats.cache_hits) for kernel in compiled))
"""
    command = [
        sys.executable,
        "-c",
        script,
        Path(__file__).parents[1] / "stored/version1/certificates/n006_gamma6.json",
    ]
    environment = {**os.environ, "TORUSQMC_CACHE": str(tmp_path)}
    first_runs = [subprocess.Popen(command, env=environment) for _ in range(2)]
    assert [process.wait() for process in first_runs] == [0, 0]
    assert subprocess.check_output(command, env=environment, text=True).strip() == "4"
