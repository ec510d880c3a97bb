"""Run Coq: build the development, and prove a theorem from the allowed assumptions alone.

From version 9 on Coq is called Rocq. Run as a program, this module says whether a usable one is installed.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from torusqmc.errors import TorusError
from torusqmc.files import PROJECT, digest, digest_of, write_text

LIBRARY = "TorusQMC"

# Rocq has a `coqc` only if its compatibility package is installed.
_COMPILERS = (("coqc",), ("rocq", "compile"))
_OLDEST_VERSION, _NEWEST_MAJOR_VERSION = (8, 16), 9
_WHAT_WORKS = (
    "Coq 8.16 to 8.20 and Rocq 9 work, with Bignums;"
    " on Debian 12 or later, run `sudo apt-get install coq libcoq-bignums`"
)

SOURCES = PROJECT / "formal"

MAIN_THEOREMS = ("FloorCheck.lower_bound_sound", "Checker.check_sound", "Evaluate.wce2_of_rationals")

_INTEGER_PRIMITIVES = """
    add addc addcarryc addmuldiv asr compare compares div diveucl diveucl_21 divs eqb head0 int land leb lesb
    lor lsl lsr ltb ltsb lxor mod mods mul mulc sub subc subcarryc tail0
"""
_INTEGER_AXIOMS = """
    add_spec addc_def_spec addcarryc_def_spec addmuldiv_def_spec compare_def_spec div_spec diveucl_21_spec
    diveucl_def_spec eqb_correct eqb_refl head0_spec land_spec leb_spec lor_spec lsl_spec lsr_spec ltb_spec
    lxor_spec mod_spec mul_spec mulc_spec of_to_Z sub_spec subc_def_spec subcarryc_def_spec tail0_spec
"""
_ALLOWED_IN_MODULE = {
    "ClassicalDedekindReals": "sig_forall_dec sig_not_dec",
    "FunctionalExtensionality": "functional_extensionality_dep",
    "PrimInt63": _INTEGER_PRIMITIVES,
    "Uint63": _INTEGER_AXIOMS,  # Coq 8
    "Uint63Axioms": _INTEGER_AXIOMS,  # Rocq 9
}
ALLOWED_ASSUMPTIONS = frozenset(
    f"{module}.{name}" for module, names in _ALLOWED_IN_MODULE.items() for name in names.split()
)
_STANDARD_LIBRARY = ("Coq.", "Corelib.", "Stdlib.")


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
    """Say what to install, unless a version of Coq that works is there with its library of big numbers."""
    program = _compiler()[0]
    try:
        with tempfile.TemporaryDirectory() as empty:
            run(Path(empty), "From Bignums Require BigZ.\n")
    except TorusError as error:
        raise TorusError(f"{program} cannot load Bignums. {_WHAT_WORKS}") from error


def prove(development: Path, source: str, theorem: str) -> list[str]:
    """Return the assumptions of a theorem, if Coq accepts the source and all of them are allowed."""
    # Coq prints an assumption by its shortest name, which does not tell whose module it is in.
    locate = "".join(f"Locate Module {module}.\n" for module in _ALLOWED_IN_MODULE)
    modules, rest = _located_modules(run(development, f"{source}\n{locate}Print Assumptions {theorem}.\n"))
    imitated = {path.rpartition(".")[2] for path in modules if not path.startswith(_STANDARD_LIBRARY)}
    assumptions = _assumptions(rest)
    foreign = [
        name for name in assumptions if name not in ALLOWED_ASSUMPTIONS or name.partition(".")[0] in imitated
    ]
    if foreign:
        raise TorusError(f"{theorem} rests on assumptions that are not allowed: {', '.join(foreign)}")
    return assumptions


def run(development: Path, source: str) -> str:
    """Compile a source against a built development, and return what it printed."""
    with tempfile.TemporaryDirectory(prefix="torusqmc-") as scratch:
        file = Path(scratch, "Case.v")
        file.write_text(source, encoding="utf-8")
        return _compile(file, development)


def _compiler() -> list[str]:
    """Return the command of the first compiler on the PATH whose version works."""
    faults = []
    for name, *arguments in _COMPILERS:
        if (program := shutil.which(name)) is None:
            continue
        command = [str(Path(program).absolute()), *arguments]
        version = _version(command)
        if version is None:
            faults.append(f"{program} does not tell its version")
        elif version < _OLDEST_VERSION or version[0] > _NEWEST_MAJOR_VERSION:
            faults.append(f"{program} is version {version[0]}.{version[1]}")
        else:
            return command
    raise TorusError(f"{', and '.join(faults) or 'Coq is missing'}. {_WHAT_WORKS}")


def _version(compiler: list[str]) -> tuple[int, int] | None:
    try:
        done = subprocess.run([*compiler, "-print-version"], capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    found = re.match(rb"(\d+)\.(\d+)", done.stdout)
    return (int(found[1]), int(found[2])) if found else None


def _compile(file: Path, development: Path) -> str:
    # Newer versions warn of each name that 8.16 needs, and that would bury an error.
    options = ["-q", "-noglob", "-w", "none", "-Q", str(development.absolute()), LIBRARY]
    command = [*_compiler(), *options, file.name]
    done = subprocess.run(command, cwd=file.parent, capture_output=True, encoding="utf-8", check=False)
    if done.returncode == 0:
        return done.stdout
    reason = " ".join(done.stderr.split()) or f"it ended with the status {done.returncode}"
    if "bad version number" in reason and str(development.absolute()) in done.stderr:
        raise TorusError(f"another version of Coq built {development}: delete that folder, and run again")
    kind = Mismatch if "expected to have type" in reason else TorusError
    raise kind(f"Coq does not accept {file.name}: {reason[-500:]}")


def _located_modules(printed: str) -> tuple[list[str], str]:
    """Read the leading output of Locate Module. Return the modules' full names, and the text after it."""
    modules = []
    while answer := re.match(r"(?:Module\s+(\S+)|No module ).*\n(?: .*\n)*", printed):
        if answer[1]:
            modules.append(answer[1])
        printed = printed[answer.end() :]
    return modules, printed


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


if __name__ == "__main__":
    try:
        require_coq()
    except TorusError as error:
        sys.exit(f"error: {error}")
