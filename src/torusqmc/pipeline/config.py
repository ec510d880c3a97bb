"""The workflow's config: convert what YAML and the command line deliver, then validate it."""

import difflib
import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property, partial
from itertools import product
from math import inf, isfinite
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from torusqmc.errors import TorusError
from torusqmc.model.case import Case
from torusqmc.model.gamma import parse_gamma
from torusqmc.model.limits import MAX_CONVEX_GAMMA
from torusqmc.model.measures import parse_measure
from torusqmc.model.space import Space, parse_space

_LISTS = ("sizes", "gammas", "best_known_sizes", "dimensions", "smoothness")
_LATIN, _FREE = "n", "free"  # in place of a number of levels
_SWITCHES = ("formal", "strict")
_DEFAULT_EXHAUSTIVE_DELTA = 1e-9


@dataclass(frozen=True)
class Settings:
    """A valid config. Lists are sorted and hold each value once."""

    sizes: list[int]
    gammas: list[Fraction]  # those that are one number
    weight_lists: list[str]  # those with a number for each coordinate, joined by commas
    measures: list[str]
    levels: list[int | str | list[int]]
    dimensions: list[int]
    smoothness: list[int]
    best_known_sizes: list[int]
    cases: dict[Case, bool]  # each single case, and whether a proof is asked for
    reach_by_size: dict[int, Fraction]
    strict: bool
    method: str
    budget: float
    budget_gb: float
    shards: int | str
    shards_by_size: dict[int, int]
    delta: float | str
    seed: int
    effort: float
    bounds: dict[Fraction, list[int]]
    formal: bool

    def spaces(self, n: int) -> list[Space]:
        """Return every space in which a size is run. A measure has its own smoothness."""
        weights: list[Fraction | str] = [*self.gammas, *self.weight_lists]
        spaces = []
        for dimension, listed in product(self.dimensions, self.levels or [_FREE]):
            space = partial(parse_space, dimension=dimension, levels=_levels_of(listed, n))
            spaces += [space(gamma, smoothness=each) for each, gamma in product(self.smoothness, weights)]
            spaces += [space(measure=measure) for measure in self.measures]
        return spaces

    @cached_property
    def requests(self) -> dict[Case, bool]:
        """Every case of the config, and whether a proof is asked for."""
        sizes = dict.fromkeys(self.sizes, True) | dict.fromkeys(self.best_known_sizes, False)
        of_sizes = {
            Case(n, space): to_prove and max(space.weights) <= self.reach_by_size.get(n, inf)
            for n, to_prove in sizes.items()
            for space in self.spaces(n)
        }
        return dict(sorted((of_sizes | self.cases).items()))

    def chosen_shards(self, n: int) -> int | None:
        """Return the number of shards that the config gives a size, or None for `auto`."""
        return self.shards_by_size.get(n, self.shards if isinstance(self.shards, int) else None)

    def offset(self, gamma: Fraction) -> float:
        """Return the δ of Algorithm 1."""
        if not isinstance(self.delta, str):
            return float(self.delta)
        return _DEFAULT_EXHAUSTIVE_DELTA * min(float(gamma), 1) if self.method == "exhaustive" else 0.0

    def deciding(self) -> str:
        """Return as JSON the settings on which the results depend."""
        settings = {field.name: getattr(self, field.name) for field in fields(self)}
        settings["gammas"] = [*self.gammas, *settings.pop("weight_lists")]
        settings["cases"] = [
            f"{case}{'' if to_prove else ' (best known)'}" for case, to_prove in self.cases.items()
        ]
        del settings["budget"], settings["budget_gb"], settings["bounds"]
        return json.dumps(settings, default=str)


def overlaid(layers: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """Lay each config over the last, and merge their mappings as Snakemake does.

    One that names `cases` does not inherit the sizes, which would run beside them. Nor does one that names
    `measures` inherit the gammas.
    """
    config: dict[str, Any] = {}
    for layer in layers:
        if layer.get("cases"):
            config.update(sizes=[], best_known_sizes=[])
        if layer.get("measures"):
            config.update(gammas=[])
        for key, value in layer.items():
            both_map = isinstance(value, Mapping) and isinstance(config.get(key), Mapping) and key != "cases"
            config[key] = {**config[key], **value} if both_map else value
    return config


def load_settings(config: Mapping[str, Any], schema_path: Path) -> Settings:
    """Return the settings of a complete config, or raise a one-line TorusError."""
    schema = yaml.safe_load(schema_path.read_text(encoding="utf-8"))
    values = {key: _converted(key, value) for key, value in config.items()}
    _check_keys(values, schema, "")
    for case in values.get("cases", []):
        if isinstance(case, Mapping):
            _check_keys(case, schema["properties"]["cases"]["items"], " in cases")
    for error in jsonschema.Draft202012Validator(schema).iter_errors(values):
        if not error.path:
            raise TorusError(error.message)
        key = error.path[0]
        raise TorusError(f"{key} must be {schema['properties'][key]['description']}, not {error.instance!r}")

    values["measures"] = sorted({parse_measure(name).name for name in values["measures"]})
    if not values["gammas"] and not values["measures"]:
        raise TorusError(f"gammas must be {schema['properties']['gammas']['description']}, not []")
    weights = {
        tuple(map(parse_gamma, each if isinstance(each, list) else [each])) for each in values["gammas"]
    }
    values["gammas"] = [each[0] for each in weights if len(set(each)) == 1]
    values["weight_lists"] = [",".join(map(str, each)) for each in sorted(weights) if len(set(each)) > 1]
    values["cases"] = _single_cases(values["cases"])
    values |= {key: sorted(set(values[key])) for key in _LISTS}
    values["reach_by_size"] = {n: parse_gamma(reach) for n, reach in values["reach_by_size"].items()}
    values["bounds"] = {_nu(text): sorted(set(sizes)) for text, sizes in values["bounds"].items()}
    settings = Settings(**values)
    _check_together(settings)
    return settings


def _check_keys(values: Mapping[str, Any], schema: Mapping[str, Any], where: str) -> None:
    known = list(schema["properties"])
    for key in values:
        if key not in known:
            close = difflib.get_close_matches(str(key), known, n=1)
            hint = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(known)}"
            raise TorusError(f"unknown key {key!r}{where}: {hint}")


def _single_cases(listed: list[dict[str, Any]]) -> dict[Case, bool]:
    cases: dict[Case, bool] = {}
    for each in listed:
        gamma, n = each.get("gamma"), each["n"]
        weights = gamma if isinstance(gamma, list | None) else [gamma]  # so that the text 1,5 is an error
        traits = {"measure": each.get("measure"), "levels": _levels_of(each.get("levels", _FREE), n)}
        case = Case(n, parse_space(weights, each.get("dimension"), each.get("smoothness", 1), **traits))
        to_prove = not each.get("best_known", False)
        if cases.setdefault(case, to_prove) != to_prove:
            raise TorusError(f"{case} stands in cases both with and without best_known: keep one")
    return dict(sorted(cases.items()))


def _converted_case(case: Any) -> Any:
    if not isinstance(case, Mapping):
        return case
    convert = {"gamma": lambda value: value, "levels": _converted_levels, "best_known": _switch}
    return {key: convert.get(key, _number)(value) for key, value in case.items()}


def _converted_levels(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_number, value))
    return _number(value.lower() if isinstance(value, str) else value)


def _levels_of(levels: Any, n: int) -> Any:
    return None if levels == _FREE else n if levels == _LATIN else levels


def _switch(value: Any) -> Any:
    return value.lower() == "true" if isinstance(value, str) and value.lower() in ("true", "false") else value


def _converted(key: str, value: Any) -> Any:
    if key in (*_LISTS, "cases", "measures", "levels"):
        items = [] if value is None else value if isinstance(value, list) else [value]
        convert = {"cases": _converted_case, "levels": _converted_levels}.get(key, _number)
        return items if key in ("gammas", "measures") else list(map(convert, items))
    if key in _SWITCHES:
        return _switch(value)
    if key == "shards_by_size" and isinstance(value, Mapping | None):
        return {_number(size): _number(count) for size, count in (value or {}).items()}
    if key == "reach_by_size" and isinstance(value, Mapping | None):
        return {_number(size): reach for size, reach in (value or {}).items()}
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
    if not settings.requests:
        raise TorusError("sizes is empty, and so are best_known_sizes and cases")
    if both := sorted(set(settings.sizes) & set(settings.best_known_sizes)):
        raise TorusError(f"N = {both[0]} is in both sizes and best_known_sizes: keep it in one")
    if settings.method == "exhaustive" and settings.delta == 0:
        raise TorusError("method exhaustive needs a positive delta, or auto")
