"""Which versions of Coq are used, and how their answers are read. Unless marked, a test has a mock Coq."""

import re
import shlex
import subprocess
import sys

import pytest
from driver import ROOT

from torusqmc.errors import TorusError
from torusqmc.files import read_document
from torusqmc.formal import coq

STORED = ROOT / "tests" / "stored" / "f40030d" / "plane" / "formal"
WHAT_WORKS = (
    "Coq 8.16 to 8.20 and Rocq 9 work, with Bignums;"
    " on Debian 12 or later, run `sudo apt-get install coq libcoq-bignums`"
)

# These answers are in the words and the layout of the real programs.
MODULES_OF_COQ_8 = """\
Module Coq.Reals.ClassicalDedekindReals
Module Coq.Logic.FunctionalExtensionality
Module Coq.Numbers.Cyclic.Int63.PrimInt63
Module Coq.Numbers.Cyclic.Int63.Uint63
No module of basename Uint63Axioms
"""
MODULES_OF_ROCQ_9 = """\
Module Stdlib.Reals.ClassicalDedekindReals
Module Stdlib.Logic.FunctionalExtensionality
Module Stdlib.Numbers.Cyclic.Int63.PrimInt63
Module Corelib.Numbers.Cyclic.Int63.PrimInt63
  (shorter name to refer to it in current context is Corelib.Numbers.Cyclic.Int63.PrimInt63)
Module Stdlib.Numbers.Cyclic.Int63.Uint63
Module Stdlib.Numbers.Cyclic.Int63.Uint63Axioms
Module Corelib.Numbers.Cyclic.Int63.Uint63Axioms
  (shorter name to refer to it in current context is Corelib.Numbers.Cyclic.Int63.Uint63Axioms)
"""
MISMATCH = """\
File "./Case.v", line 55, characters 0-4:
Error:
The term "eq_refl" has type "Checker.Accepted = Checker.Accepted"
while it is expected to have type
 "Checker.check the_claim Data.the_evidence = Checker.Accepted".
"""
NO_BIGNUMS = "Error: Cannot find a physical path bound to logical path BigZ with prefix Bignums.\n"


@pytest.fixture
def programs(tmp_path, monkeypatch):
    """The only folder on the PATH."""
    folder = tmp_path / "programs"
    folder.mkdir()
    monkeypatch.setenv("PATH", str(folder))
    return folder


def mock(program, version="8.16.1", prints="", error=""):
    """Write a program that tells its version, and otherwise notes its arguments and gives one answer."""
    subcommand = '[ "$1" = compile ] || exit 2; shift' if program.name == "rocq" else ""
    program.write_text(f"""#!/bin/sh
{subcommand}
[ "$1" = -print-version ] && echo {version} 4.13.1 && exit
echo "$@" >> "$0.calls"
printf %s {shlex.quote(prints)}
printf %s {shlex.quote(error)} >&2
exit {1 if error else 0}
""")
    program.chmod(0o755)


def assert_refused_before_any_build(folder, cause):
    with pytest.raises(TorusError) as refusal:
        coq.build(folder / "development")
    assert str(refusal.value) == f"{cause}. {WHAT_WORKS}"
    assert not (folder / "development").exists()


@pytest.mark.parametrize(
    ("name", "version"),
    [
        ("coqc", "8.16.0"),
        ("coqc", "8.20.1"),
        ("coqc", "9.2"),
        ("rocq", "9.0.0"),
        ("rocq", "9.2"),
        ("rocq", "9.10+rc1"),
    ],
)
def test_a_version_that_works_builds_every_file(programs, tmp_path, name, version):
    mock(programs / name, version, prints="Closed under the global context\n")
    assert coq.build(tmp_path / "development") == {theorem: [] for theorem in coq.MAIN_THEOREMS}
    compiled = re.findall(r"\w+\.v$", (programs / f"{name}.calls").read_text(), re.MULTILINE)
    assert [file for file in compiled if file != "Case.v"] == [file.name for file in coq.source_files()]


@pytest.mark.parametrize(
    ("name", "version", "named"),
    [
        ("coqc", "7.20", "7.20"),
        ("coqc", "8.9.1", "8.9"),
        ("coqc", "8.12.2", "8.12"),
        ("coqc", "8.15.2", "8.15"),
        ("coqc", "10.0.0", "10.0"),
        ("rocq", "10.0+alpha", "10.0"),
    ],
)
def test_another_version_is_refused_and_compiles_nothing(programs, tmp_path, name, version, named):
    mock(programs / name, version)
    assert_refused_before_any_build(tmp_path, f"{programs / name} is version {named}")
    with pytest.raises(TorusError, match=f"is version {named}"):
        coq.run(tmp_path, "")
    assert not (programs / f"{name}.calls").exists()


def test_a_missing_program_is_refused(programs, tmp_path):
    assert_refused_before_any_build(tmp_path, "Coq is missing")


@pytest.mark.parametrize("name", ["coqc", "rocq"])
def test_missing_bignums_are_refused(programs, tmp_path, name):
    mock(programs / name, "9.2", error=NO_BIGNUMS)
    assert_refused_before_any_build(tmp_path, f"{programs / name} cannot load Bignums")


@pytest.mark.parametrize(
    "script", ["#!/bin/sh\necho 8.16.1; exit 2", "#!/bin/sh\nprintf '\\377'", "#!/bin/sh", "#!/no/shell"]
)
def test_a_broken_program_is_refused(programs, tmp_path, script):
    (programs / "coqc").write_text(script)
    (programs / "coqc").chmod(0o755)
    assert_refused_before_any_build(tmp_path, f"{programs / 'coqc'} does not tell its version")


@pytest.mark.parametrize(("version", "chosen"), [("8.16.1", "coqc"), ("8.12.2", "rocq")])
def test_rocq_steps_in_for_a_coqc_that_is_too_old(programs, tmp_path, version, chosen):
    mock(programs / "coqc", version, prints="coqc")
    mock(programs / "rocq", "9.2", prints="rocq")
    assert coq.run(tmp_path, "") == chosen


def test_a_relative_folder_on_the_path_serves(programs, tmp_path, monkeypatch):
    mock(programs / "coqc", prints="found")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", programs.name)
    assert coq.run(tmp_path, "") == "found"


@pytest.mark.parametrize(("version", "status"), [("8.12.2", 1), ("9.2", 0)])
def test_the_makefiles_check_prints_one_line_or_nothing(programs, version, status):
    mock(programs / "coqc", version)
    command = [sys.executable, "-m", "torusqmc.formal.coq"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    refusal = f"error: {programs / 'coqc'} is version 8.12. {WHAT_WORKS}\n"
    assert (done.returncode, done.stdout + done.stderr) == (status, refusal if status else "")


@pytest.mark.parametrize(
    ("error", "kind"),
    [
        (MISMATCH, coq.Mismatch),
        (MISMATCH.replace("expected to", "expected\nto") + "a long term " * 100, coq.Mismatch),
        (NO_BIGNUMS, TorusError),
    ],
    ids=["mismatch", "wrapped and long", "another error"],
)
def test_a_mismatch_is_told_from_other_errors(programs, tmp_path, error, kind):
    mock(programs / "coqc", error=error)
    with pytest.raises(TorusError, match=r"^Coq does not accept Case\.v: [^\n]*\Z") as refusal:
        coq.run(tmp_path, "")
    assert refusal.type is kind


def test_a_development_of_another_version_is_named_but_not_blamed_for_a_library(programs, tmp_path):
    error = "Error: File {}/Sums.vo has bad version number\n82000 (expected 81601).\n"
    mock(programs / "coqc", error=error.format(tmp_path))
    with pytest.raises(TorusError, match=re.escape(f"another version of Coq built {tmp_path}: delete")):
        coq.run(tmp_path, "")
    mock(programs / "coqc", error=error.format("/library"))
    with pytest.raises(TorusError, match="Coq does not accept"):
        coq.run(tmp_path, "")


def prove_with(programs, modules, names):
    axioms = "".join(f"{name} :\n  forall x : int, True\n" for name in names)
    mock(programs / "coqc", prints=f"{modules}Axioms:\n{axioms}")
    return coq.prove(programs, "", "theorem")


def stored_assumptions(case, integer_axioms):
    names = read_document(STORED / f"{case}.json", "coq-receipt")["assumptions"]
    return sorted(name.replace("Uint63.", f"{integer_axioms}.") for name in names)


@pytest.mark.parametrize(
    ("modules", "integer_axioms"),
    [(MODULES_OF_COQ_8, "Uint63"), (MODULES_OF_ROCQ_9, "Uint63Axioms")],
    ids=["Coq 8", "Rocq 9"],
)
def test_each_versions_assumptions_are_allowed(programs, modules, integer_axioms):
    names = stored_assumptions("n005_gamma6", integer_axioms)
    assert prove_with(programs, modules, names) == names


@pytest.mark.parametrize(
    "name",
    [
        "Uint63.wish",
        "Uint63Axioms.wish",
        "PrimInt63.wish",
        "PrimInt63.add_spec",
        "Uint63Axioms.add_spec'",
        "Uint63Axioms.add_spec.wish",
        "Uint63Axioms2.add_spec",
        "Mine.Uint63Axioms.add_spec",
        "Sint63Axioms.div_spec",
        "PrimFloat.add",
        "add_spec",
        "Module",
    ],
)
def test_a_similar_name_is_refused(programs, name):
    with pytest.raises(TorusError, match=f"not allowed: {re.escape(name)}$"):
        prove_with(programs, MODULES_OF_ROCQ_9, [name, "PrimInt63.add"])


@pytest.mark.parametrize("located", ["Module Case.", "Module Case.Coq.", "Module\n  Coquelicot."])
def test_an_allowed_name_in_a_foreign_module_is_refused(programs, located):
    with pytest.raises(TorusError, match=r"not allowed: Uint63\.add_spec$"):
        prove_with(programs, f"{MODULES_OF_COQ_8}{located}Uint63\n", ["Uint63.add_spec", "PrimInt63.add"])


@pytest.mark.coq
@pytest.mark.parametrize(
    "name",
    [
        "ClassicalDedekindReals.sig_not_dec",
        "FunctionalExtensionality.functional_extensionality_dep",
        "PrimInt63.add",
        "Uint63.add_spec",
        "Uint63Axioms.add_spec",
    ],
)
def test_the_installed_coq_exposes_an_axiom_under_an_allowed_name(tmp_path, name):
    module, axiom = name.split(".")
    source = f"From Coq Require Uint63. Module {module}. Axiom {axiom} : False. End {module}."
    with pytest.raises(TorusError, match=f"not allowed: {name}$"):
        coq.prove(tmp_path, f"{source} Definition cheat := {name}.", "cheat")


@pytest.mark.coq
def test_the_installed_coq_accepts_the_stored_cases_from_the_same_assumptions(tmp_path):
    coq.build(tmp_path)
    for case in ("n005_gamma6", "n006_gamma6"):
        source = (STORED / f"{case}.v").read_text(encoding="utf-8")
        expected = [stored_assumptions(case, module) for module in ("Uint63", "Uint63Axioms")]
        assert coq.prove(tmp_path, source, "the_theorem") in expected
