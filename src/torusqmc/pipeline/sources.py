"""Find the package files that a script imports, so that a rule can depend on just those."""

import ast
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]


def source_files(script: Path) -> list[Path]:
    """Return the package's files that `script` imports, directly or not.

    The package's own `__init__.py` is left out: it only lists the library's names, lazily.
    """
    found: set[Path] = set()
    waiting = [script]
    while waiting:
        new = _imported(waiting.pop()) - found
        found |= new
        waiting += new
    return sorted(found)


@cache
def _imported(source: Path) -> frozenset[Path]:
    names = []
    for node in ast.walk(ast.parse(source.read_bytes(), source)):
        if isinstance(node, ast.Import):
            names += [alias.name.split(".") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = source.relative_to(PACKAGE.parent).parts[: -node.level] if node.level else ()
            module = [*base, *(node.module.split(".") if node.module else [])]
            names += [[*module, alias.name] for alias in node.names]
    stems = {
        PACKAGE.joinpath(*name[1:end])
        for name in names
        if name[0] == PACKAGE.name
        for end in range(2, len(name) + 1)
    }
    files = (path for stem in stems for path in (stem.with_suffix(".py"), stem / "__init__.py"))
    return frozenset(path for path in files if path.is_file())
