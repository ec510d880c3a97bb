"""All that we read of Snakemake beyond its documented interface. Each fact has a fallback, for an upgrade."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple


class ConfigSources(NamedTuple):
    """What the command line gave: the files of --configfile, and the keys of --config."""

    files: list[Path]
    overrides: Mapping[str, Any]


def config_sources(workflow: Any, config: Mapping[str, Any]) -> ConfigSources:
    """Snakemake's own reading of a file takes 010 for 8 and rounds a long γ, so we read the files again.

    Without their names, the config stands as Snakemake read it.
    """
    try:
        given = workflow.config_settings
        return ConfigSources(list(map(Path, given.configfiles)), dict(given.config))
    except AttributeError:
        return ConfigSources([], config)


def starts_jobs(workflow: Any) -> bool:
    """Tell the run itself from a dry run, and from a cluster job that reads the Snakefile again.

    If that is unknown, nothing is cleared after a killed run, and Snakemake asks for --unlock.
    """
    try:
        return bool(workflow.is_main_process and not workflow.output_settings.dryrun)
    except AttributeError:
        return False
