"""The workflow's config: convert what YAML and the command line deliver, then validate it."""

import difflib
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import isfinite
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from torusqmc.errors import TorusError
from torusqmc.model.gamma import parse_gamma
from torusqmc.model.limits import (
    MAX_CONVEX_GAMMA,
    MAX_CUBE_SIZE,
    MAX_EXHAUSTIVE_CUBE_SIZE,
    MAX_EXHAUSTIVE_SIZE,
    MAX_PROVED_SIZE,
)
from torusqmc.model.space import Space, parse_space
from torusqmc.model.symmetry import is_fibonacci
from torusqmc.pipeline.cases import check_provable

_LISTS = ("sizes", "gammas", "best_known_sizes", "dimensions", "smoothness")
_DEFAULT_EXHAUSTIVE_DELTA = 1e-9
# The largest size for each shard count. A job costs a second, so a small tree stays whole.
_AUTOMATIC_SHARDS = {
    "pruned": {22: 1, 26: 4, 32: 16, MAX_PROVED_SIZE: 128},
    "wide": {16: 1, 17: 4, 19: 8, 31: 32, MAX_PROVED_SIZE: 128},
    "exhaustive": {9: 1, 10: 2, 11: 4, 12: 32, MAX_EXHAUSTIVE_SIZE: 256},
    "pruned cube": {9: 1, MAX_CUBE_SIZE: 2},  # each shard lists the classes of the plane again
    "exhaustive cube": {7: 1, MAX_EXHAUSTIVE_CUBE_SIZE: 4},
}


@dataclass(frozen=True)
class Settings:
    """A valid config. Lists are sorted and hold each value once."""

    sizes: list[int]
    gammas: list[Fraction]  # those that are one number
    weight_lists: list[str]  # those with a number for each coordinate, joined by commas
    dimensions: list[int]
    smoothness: list[int]
    best_known_sizes: list[int]
    method: str
    budget: float
    shards: int | str
    shards_by_size: dict[int, int]
    delta: float | str
    seed: int
    effort: float
    bounds: dict[Fraction, list[int]]
    formal: bool = False

    @cached_property
    def spaces(self) -> list[Space]:
        """Every space that the config asks for."""
        weights: list[Fraction | str] = [*self.gammas, *self.weight_lists]
        each = product(self.dimensions, self.smoothness, weights)
        return [parse_space(gamma, dimension, smoothness) for dimension, smoothness, gamma in each]

    @property
    def plane_gammas(self) -> list[Fraction]:
        """The γ of those that are the paper's."""
        return [space.gamma for space in self.spaces if space.is_plane]

    def search_shards(self, n: int, *, wide: bool = False, dimension: int = 2) -> int:
        """Return the number of enumeration jobs of a search. In the plane, all γ ≤ 6 share one."""
        if (chosen := self._chosen_shards(n)) is not None:
            return chosen
        if dimension == 2 and self.method == "pruned" and is_fibonacci(n):
            return 1
        counts = _AUTOMATIC_SHARDS[
            f"{self.method} cube" if dimension == 3 else "wide" if wide else self.method
        ]
        return next(count for largest, count in counts.items() if n <= largest)

    def cell_shards(self, n: int, dimension: int = 2) -> int:
        """Return the number of minimisation jobs of a size, for each γ."""
        if self.method == "pruned":  # a shortlist is little work beside its search
            return min(self._chosen_shards(n) or 1, 8)
        return self.search_shards(n, dimension=dimension)

    def offset(self, gamma: Fraction) -> float:
        """Return the δ of Algorithm 1."""
        if not isinstance(self.delta, str):
            return float(self.delta)
        return _DEFAULT_EXHAUSTIVE_DELTA * min(float(gamma), 1) if self.method == "exhaustive" else 0.0

    def deciding(self) -> str:
        """Return as JSON the settings on which the results depend."""
        settings = {key: value for key, value in asdict(self).items() if key not in ("budget", "bounds")}
        settings["gammas"] += settings.pop("weight_lists")
        return json.dumps(settings, default=str)

    def _chosen_shards(self, n: int) -> int | None:
        return self.shards_by_size.get(n, self.shards if isinstance(self.shards, int) else None)


def load_settings(config: Mapping[str, Any], schema_path: Path) -> Settings:
    """Return the settings of a complete config, or raise a one-line TorusError."""
    schema = yaml.safe_load(schema_path.read_text(encoding="utf-8"))
    known = list(schema["properties"])
    for key in config:
        if key not in known:
            close = difflib.get_close_matches(str(key), known, n=1)
            hint = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(known)}"
            raise TorusError(f"unknown key {key!r}: {hint}")

    values = {key: _converted(key, value) for key, value in config.items()}
    for error in jsonschema.Draft202012Validator(schema).iter_errors(values):
        if not error.path:
            raise TorusError(error.message)
        key = error.path[0]
        raise TorusError(f"{key} must be {schema['properties'][key]['description']}, not {error.instance!r}")

    weights = {
        tuple(map(parse_gamma, each if isinstance(each, list) else [each])) for each in values["gammas"]
    }
    values["gammas"] = [each[0] for each in weights if len(set(each)) == 1]
    values["weight_lists"] = [",".join(map(str, each)) for each in sorted(weights) if len(set(each)) > 1]
    values = {"dimensions": [2], "smoothness": [1]} | values
    values |= {key: sorted(set(values[key])) for key in _LISTS}
    values["bounds"] = {_nu(text): sorted(set(sizes)) for text, sizes in values.get("bounds", {}).items()}
    settings = Settings(**values)
    _check_together(settings)
    return settings


def _converted(key: str, value: Any) -> Any:
    if key in _LISTS:
        items = [] if value is None else value if isinstance(value, list) else [value]
        return items if key == "gammas" else [_number(item) for item in items]
    if key == "formal" and value in ("true", "false"):
        return value == "true"
    if key == "shards_by_size" and isinstance(value, Mapping | None):
        return {_number(size): _number(count) for size, count in (value or {}).items()}
    if key == "bounds" and isinstance(value, Mapping | None):
        return {str(nu): _converted("sizes", sizes) for nu, sizes in (value or {}).items()}
    return _number(value)


def _nu(text: str) -> Fraction:
    with suppress(TorusError):
        if (nu := Fraction(0) if text == "0" else parse_gamma(text)) <= Fraction(1, MAX_CONVEX_GAMMA):
            return nu
    raise TorusError(f"the keys of bounds must be numbers from 0 to 1/6, not {text!r}")


def _number(value: Any) -> Any:
    """Read numbers that came as text, and leave all else for the schema to refuse."""
    if isinstance(value, str):
        for kind in (int, float):
            with suppress(ValueError):
                value = kind(value)
                break
    if isinstance(value, float):
        return str(value) if not isfinite(value) else int(value) if value.is_integer() else value
    return value


def _check_together(settings: Settings) -> None:
    if not settings.sizes and not settings.best_known_sizes:
        raise TorusError("sizes is empty, and so is best_known_sizes")
    if both := sorted(set(settings.sizes) & set(settings.best_known_sizes)):
        raise TorusError(f"N = {both[0]} is in both sizes and best_known_sizes: keep it in one")
    for space in reversed(settings.spaces):
        for n in settings.sizes:
            check_provable(n, space, settings.method)
    if settings.method == "exhaustive" and settings.delta == 0:
        raise TorusError("method exhaustive needs a positive delta, or auto")
