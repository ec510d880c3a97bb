"""Read a config file as its author meant it, or say in one line why not."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from torusqmc.errors import TorusError
from torusqmc.pointfiles.decoding import decode

_MAX_BYTES = 2**20


class _Loader(yaml.SafeLoader):
    """YAML 1.1 reads 010 as 8 and 1:20 as 80. Here a number stays text, for `config` to read in decimal."""

    def construct_number(self, node: yaml.ScalarNode) -> str | int:
        return self.construct_yaml_int(node) if node.value.startswith(("0x", "0b")) else node.value

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        _refuse_repeats([(key.value, None) for key, _ in node.value if isinstance(key, yaml.ScalarNode)])
        return super().construct_mapping(node, deep)


_Loader.add_constructor("tag:yaml.org,2002:int", _Loader.construct_number)
_Loader.add_constructor("tag:yaml.org,2002:float", _Loader.construct_number)


def read_config(path: Path) -> dict[str, Any]:
    """Return the keys of a YAML or JSON file, in any encoding that point files may have."""
    try:
        with path.open("rb") as stream:
            data = stream.read(_MAX_BYTES + 1)
        if len(data) > _MAX_BYTES:
            raise TorusError("it is past the limit of 1 MiB")
        content = _parse(decode(data))
    except OSError as error:
        raise TorusError(f"cannot read {path}: {error.strerror or error}") from error
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise TorusError(f"{path}{line} is not valid YAML: {error.problem}") from error
    except (TorusError, yaml.YAMLError) as error:
        raise TorusError(f"{path}: {' '.join(str(error).split())}") from error
    if not isinstance(content, dict | None):
        raise TorusError(f"{path} must hold keys and their values, as in `sizes: [5, 8]`")
    return content or {}


def _parse(text: str) -> object:
    with suppress(json.JSONDecodeError):  # JSON may have tabs, which YAML refuses
        return json.loads(text, object_pairs_hook=_refuse_repeats, parse_float=str)
    if "__use_yte__" in text:  # Snakemake's templates
        import yte

        return yte.process_yaml(text, require_use_yte=True)
    return yaml.load(text, _Loader)


def _refuse_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping: dict[str, Any] = {}
    for key, value in pairs:
        if key in mapping:
            raise TorusError(f"the key {key!r} stands twice: keep one")
        mapping[key] = value
    return mapping


def is_for_snakemake(path: Path) -> bool:
    """Tell whether Snakemake, which reads a --configfile before we do, gets through this one."""
    try:
        text = path.read_text(encoding="utf-8")
        return "__use_yte__" in text or isinstance(yaml.safe_load(text), dict)
    except (OSError, ValueError, yaml.YAMLError):
        return False
