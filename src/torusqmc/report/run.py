"""The report's record of the run: its config and its software."""

import platform
from collections.abc import Iterable, Mapping
from importlib import metadata

import gmpy2

from torusqmc.wording import listing, size_ranges

_PACKAGES = ("torusqmc", "snakemake", "numpy", "scipy", "gmpy2", "numba", "matplotlib")
_MEANINGS = {
    "sizes": "Sizes N to prove",
    "gammas": "Weights γ",
    "measures": "Discrepancies",
    "levels": "Levels of the factors",
    "dimensions": "Dimensions",
    "smoothness": "Smoothness",
    "best_known_sizes": "Sizes N for the heuristic",
    "cases": "Single cases",
    "reach_by_size": "Largest γ to prove for single sizes",
    "strict": "Refuse a case that no method proves",
    "method": "Method of proof",
    "budget": "Core-hours allowed for one size",
    "shards": "Search jobs for each size",
    "shards_by_size": "Search jobs for single sizes",
    "delta": "Offset δ of the paper's Algorithm 1",
    "seed": "Seed of the heuristic",
    "formal": "Proofs checked by Coq",
    "effort": "Effort of the heuristic",
}


def software_versions() -> dict[str, str]:
    """Return the versions of torusqmc and of what it computes with."""
    versions = {name: metadata.version(name) for name in _PACKAGES}
    libraries = dict(text.split(maxsplit=1) for text in (gmpy2.mp_version(), gmpy2.mpfr_version()))
    return versions | {"Python": platform.python_version()} | libraries


def setting_rows(settings: Mapping[str, object]) -> list[tuple[str, str, str]]:
    """Return the meaning, the key and the value of each setting, also of one that is not known here."""
    return [(_MEANINGS.get(key, key), key, _value(key, value)) for key, value in settings.items()]


def _value(key: str, value: object) -> str:
    if not isinstance(value, Mapping | list | tuple):
        return _item(value)
    if not value:
        return "none"
    if key in ("sizes", "best_known_sizes"):
        return size_ranges(list(value))
    return listing(_items(value))


def _items(values: Iterable[object]) -> list[str]:
    if isinstance(values, Mapping):
        return [f"{name}: {_item(value)}" for name, value in values.items()]
    return [_item(value) for value in values]


def _item(value: object) -> str:
    if isinstance(value, Mapping | list | tuple):
        return f"({', '.join(_items(value))})"
    return "none" if value is None else str(value)
