"""Run Coq: build the development, and prove a theorem from the allowed assumptions alone."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.files import PROJECT, digest, digest_of, write_text

LIBRARY = "TorusQMC"
INSTALL = "on Debian or Ubuntu, run `sudo apt-get install coq libcoq-bignums`"

SOURCES = PROJECT / "formal"

MAIN_THEOREMS = ("FloorCheck.lower_bound_sound", "Checker.check_sound", "Evaluate.wce2_of_rationals")

_REALS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}
_MACHINE_INTEGERS = re.compile(r"(PrimInt63|Uint63)\.\w+")


class Mismatch(TorusError):
    """Coq ran to the end of a proof, and found that it proves something else."""


def source_files() -> list[Path]:
    """Return the development's files, each after those that it needs."""
    words = (SOURCES / "_CoqProject").read_text(encoding="utf-8").split()
    return [SOURCES / word for word in words if word.endswith(".v")]


def sources_digest() -> str:
    """Return a digest of the development, for a rule to depend on."""
    return digest_of(" ".join(map(digest, source_files())).encode())


def build(folder: Path) -> dict[str, list[str]]:
    """Compile a copy of the development in `folder`, and return the assumptions of its main theorems."""
    require_coq()
    for file in source_files():
        write_text(folder / file.name, file.read_text(encoding="utf-8"))
        _compile(folder / file.name, folder)
    return {
        theorem: prove(folder, f"From {LIBRARY} Require {theorem.partition('.')[0]}.\n", theorem)
        for theorem in MAIN_THEOREMS
    }


def require_coq() -> None:
    """Say how to install Coq, if it or its library of big numbers is missing."""
    try:
        with tempfile.TemporaryDirectory() as empty:
            run(Path(empty), "From Bignums Require BigZ.\n")
    except TorusError as error:
        raise TorusError(f"Coq with Bignums is missing: {INSTALL}") from error


def prove(development: Path, source: str, theorem: str) -> list[str]:
    """Return the assumptions of a theorem, if Coq accepts the source and all of them are allowed."""
    assumptions = _assumptions(run(development, f"{source}\nPrint Assumptions {theorem}.\n"))
    foreign = [name for name in assumptions if name not in _REALS and not _MACHINE_INTEGERS.fullmatch(name)]
    if foreign:
        raise TorusError(f"{theorem} rests on assumptions that are not allowed: {', '.join(foreign)}")
    return assumptions


def run(development: Path, source: str) -> str:
    """Compile a source against a built development, and return what it printed."""
    with tempfile.TemporaryDirectory(prefix="torusqmc-") as scratch:
        file = Path(scratch, "Case.v")
        file.write_text(source, encoding="utf-8")
        return _compile(file, development)


def _compile(file: Path, development: Path) -> str:
    if (coqc := shutil.which("coqc")) is None:
        raise TorusError(f"Coq is missing: {INSTALL}")
    command = [coqc, "-q", "-noglob", "-Q", str(development.absolute()), LIBRARY, file.name]
    done = subprocess.run(command, cwd=file.parent, capture_output=True, encoding="utf-8", check=False)
    if done.returncode != 0:
        reason = " ".join(done.stderr.split())[-500:] or f"it ended with the status {done.returncode}"
        kind = Mismatch if re.search(r"expected\s+to\s+have\s+type", done.stderr) else TorusError
        raise kind(f"Coq does not accept {file.name}: {reason}")
    return done.stdout


def _assumptions(printed: str) -> list[str]:
    """Read the output of Print Assumptions. An entry starts in the first column, and its type may wrap.

    A line that is not `name : type`, such as one about a check that was turned off, is returned whole.
    """
    heading, *lines = printed.splitlines() or [""]
    if heading == "Closed under the global context" and not lines:
        return []
    if heading != "Axioms:" or not lines:
        raise TorusError(f"Coq printed no list of assumptions, but {printed[:200]!r}")
    entries = re.split(r"\n(?=\S)", "\n".join(lines))
    return sorted(re.split(r"\s+:\s", entry, maxsplit=1)[0] for entry in entries)
