"""A digest of a script and the modules that it imports, for a rule to depend on.

It is taken from their syntax trees. So it does not change with a comment, a docstring, the layout, a
date, a path or the version of Python, and it changes back when an edit is undone.
"""

import ast
import json
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from torusqmc.errors import TorusError
from torusqmc.files import PACKAGE, digest_of, write_text

CHECKER_METHODS = PACKAGE / "checker" / "methods"
_TABLES = {PACKAGE / "methods" / "table.py", CHECKER_METHODS / "table.py"}


class Parsed(NamedTuple):
    """One file's digest, and the dotted names that it imports. A relative name starts with its dots."""

    digest: str
    imports: list[str]


class Sources:
    """The package's files. Parsing is slow, so `memo` keeps each result under the file's digest."""

    def __init__(self, memo: Path | None = None) -> None:
        self.memo, self.method = memo and memo.absolute(), Path(__file__).read_bytes()
        self.stored: dict[str, Parsed] = {}
        self.used: dict[str, Parsed] = {}
        self.files: dict[Path, tuple[str, set[Path]]] = {}
        if memo:
            with suppress(OSError, ValueError, TypeError, AttributeError):
                self.stored = {key: Parsed(*value) for key, value in json.loads(memo.read_bytes()).items()}

    def digest(self, script: Path, own: Iterable[Path] | None = None) -> str:
        """Return the digest of a script with the files of `modules`."""
        parts = [self._file(script)[0]]
        for module in self.modules(script, own):
            parts += [module.relative_to(PACKAGE).as_posix(), self._file(module)[0]]
        return digest_of(" ".join(parts).encode())[:20]

    def modules(self, script: Path, own: Iterable[Path] | None = None) -> list[Path]:
        """Return the package's files that `script` imports, directly or not.

        A job of one method gives that method's files as `own`. They then take the place of the tables of
        methods, so that no other method's code counts. The package's own `__init__.py` is left out: it only
        lists the library's names, lazily.
        """
        found = set(own or ())
        waiting = [script, *found]
        while waiting:
            importer = waiting.pop()
            new = self._file(importer)[1] - found
            if own is not None:
                new = {file for file in new if not _leads_to_any_method(importer, file)}
            found |= new
            waiting += new
        return sorted(found)

    def save(self) -> None:
        """Keep the results for the next run, if any is new."""
        if self.memo and self.used != self.stored:
            with suppress(TorusError):  # a folder that cannot be written only costs time
                write_text(self.memo, json.dumps(self.used))

    def _file(self, path: Path) -> tuple[str, set[Path]]:
        if path not in self.files:
            source = path.read_bytes()
            key = digest_of(self.method + source)
            file = self.used[key] = self.stored.get(key) or parsed(source, path)
            imported = {each for name in file.imports for each in files_of(name, path)}
            self.files[path] = file.digest, imported
        return self.files[path]


def _leads_to_any_method(importer: Path, file: Path) -> bool:
    return file in _TABLES or (CHECKER_METHODS in file.parents and CHECKER_METHODS not in importer.parents)


def parsed(source: bytes, path: Path) -> Parsed:
    """Parse one file."""
    try:
        tree = ast.parse(source, path)
    except SyntaxError as error:
        raise TorusError(f"{path}, line {error.lineno}: {error.msg}") from error
    imports = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            imports += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = "." * node.level + (f"{node.module}." if node.module else "")
            imports += [module + alias.name for alias in node.names]
    ours = [name for name in imports if name.startswith((".", f"{PACKAGE.name}."))]
    return Parsed(digest_of(_spell(tree).encode()), ours)


def _spell(node: object) -> str:
    """Write a tree out. Unlike `ast.dump`, leave out the empty fields that each Python version adds."""
    if isinstance(node, list):
        return "[" + ",".join(_spell(item) for item in node if not _is_inert(item)) + "]"
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.AST):
        fields = (f"{name}={_spell(value)}" for name, value in ast.iter_fields(node) if value or value == 0)
        return f"{type(node).__name__}({','.join(fields)})"
    return ascii(node)


def _is_inert(node: object) -> bool:
    """Tell a docstring, which does nothing."""
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def files_of(name: str, importer: Path = PACKAGE) -> list[Path]:
    """Return the files that importing a dotted name runs."""
    parts = name.lstrip(".").split(".")
    if dots := len(name) - len(name.lstrip(".")):
        parts = [*importer.relative_to(PACKAGE.parent).parts[:-dots], *parts]
    return [file for end in range(2, len(parts) + 1) if (file := _module_file(*parts[1:end]))]


@cache
def _module_file(*parts: str) -> Path | None:
    stem = PACKAGE.joinpath(*parts)
    return next((path for path in (stem / "__init__.py", stem.with_suffix(".py")) if path.is_file()), None)
