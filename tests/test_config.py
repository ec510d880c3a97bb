from fractions import Fraction

import pytest
import yaml
from driver import ROOT, snakemake

from torusqmc.errors import TorusError
from torusqmc.limits import MAX_BEST_KNOWN_SIZE, MAX_PROVED_SIZE, MAX_SHARDS
from torusqmc.pipeline.config import load_settings

SCHEMA = ROOT / "workflow" / "schemas" / "config.schema.yaml"


def read(name):
    return yaml.safe_load((ROOT / "config" / f"{name}.yaml").read_text(encoding="utf-8"))


def load(**changes):
    return load_settings(read("config") | changes, SCHEMA)


def test_spellings_of_one_value_are_one_value():
    settings = load(sizes=[5, "5", 5.0, 3], gammas=[1.5, "1.5", "3/2", " 6 / 4", 0.1, 1, 1.0, "1"])
    assert settings.sizes == [3, 5]
    assert settings.gammas == [Fraction(1, 10), 1, Fraction(3, 2)]


def test_a_single_value_is_a_list():
    settings = load(sizes="7", gammas="3/2", best_known_sizes=200)
    assert (settings.sizes, settings.gammas, settings.best_known_sizes) == ([7], [Fraction(3, 2)], [200])


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"sizes": [0]}, "sizes must be whole numbers from 1"),
        ({"sizes": [-3]}, "not -3"),
        ({"sizes": [2.5]}, "not 2.5"),
        ({"sizes": ["5; rm x"]}, "whole numbers"),
        ({"sizes": [True]}, "not True"),
        ({"sizes": [float("inf")]}, "whole numbers"),
        ({"sizes": [MAX_PROVED_SIZE + 1]}, "best_known_sizes goes up to"),
        ({"sizes": []}, "empty"),
        ({"best_known_sizes": [MAX_BEST_KNOWN_SIZE + 1]}, "1 to 1024"),
        ({"best_known_sizes": [5]}, "in both"),
        ({"gammas": [0]}, "positive"),
        ({"gammas": ["-1/2"]}, "positive"),
        ({"gammas": ["6.000000000000000000001"]}, "convex"),
        ({"gammas": ["1/0"]}, "must be a number"),
        ({"gammas": [float("nan")]}, "must be a number"),
        ({"gammas": ["1e-300"]}, "60 digits"),
        ({"gammas": []}, "one or more"),
        ({"gamma": [1]}, "did you mean 'gammas'"),
        ({"method": "fast"}, "pruned or exhaustive"),
        ({"method": "exhaustive"}, "up to 13"),
        ({"method": "exhaustive", "sizes": 5, "delta": 0}, "positive delta"),
        ({"shards": MAX_SHARDS + 1}, "shards must be"),
        ({"shards_by_size": {"five": 2}}, "shards_by_size must be"),
        ({"budget": "nan"}, "core-hours"),
    ],
)
def test_bad_values_get_one_line_that_names_the_cause(changes, cause):
    with pytest.raises(TorusError, match=cause) as caught:
        load(**changes)
    assert "\n" not in str(caught.value)


def test_shard_counts_can_be_chosen():
    settings = load(shards="3", shards_by_size={"30": "100"})
    assert [settings.search_shards(n) for n in (5, 30)] == [3, 100]
    assert [load().search_shards(n) for n in (5, 89, MAX_PROVED_SIZE)] == [1, 1, 1]


def test_the_shipped_configs_cover_every_size_up_to_64_once():
    default, frontier = load(), load(**read("frontier"))
    sizes = default.sizes + frontier.sizes + frontier.best_known_sizes
    assert sorted(n for n in sizes if n <= 64) == list(range(1, 65))


@pytest.mark.parametrize("setting", ["sizes=[3,2.5]", "gammas=7", "sises=3"])
def test_the_workflow_stops_before_any_job(tmp_path, setting):
    output = snakemake(tmp_path, "--config", setting, succeeds=False)
    assert output.splitlines()[-1].startswith("config error: ")
    assert "Traceback" not in output
    assert not (tmp_path / "results").exists()
