import re
import subprocess
import sys
from fractions import Fraction

import pytest
from driver import ROOT, snakemake

from torusqmc.errors import TorusError
from torusqmc.model.case import Case
from torusqmc.model.limits import MAX_BEST_KNOWN_SIZE, MAX_PROVED_SIZE
from torusqmc.model.space import Space
from torusqmc.pipeline import internals
from torusqmc.pipeline.config import load_settings, overlaid
from torusqmc.pipeline.configfile import read_config
from torusqmc.pipeline.work import Workload

SCHEMA = ROOT / "workflow" / "schemas" / "config.schema.yaml"


def read(name):
    return read_config(ROOT / "config" / f"{name}.yaml")


def load(**changes):
    return load_settings(overlaid([read("config"), changes]), SCHEMA)


def labels(**changes):
    return {work.case.name: work.method.label for work in Workload(load(**changes)).works}


def test_spellings_of_one_value_are_one_value():
    settings = load(sizes=[5, "5", 5.0, 3], gammas=[1.5, "1.5", "3/2", " 6 / 4", 0.1, 1, 1.0, "1"])
    assert settings.sizes == [3, 5]
    assert settings.gammas == [Fraction(1, 10), 1, Fraction(3, 2)]


def test_measures_take_the_place_of_the_default_gammas_and_run_with_all_levels():
    assert set(labels(sizes=[6], measures=["cd", "WD"], levels=["N", "free", ["2", 3]])) == {
        *(f"n006_centered{levels}_gamma1" for levels in ("", "_q6", "_q2-3")),
        *(f"n006{levels}_gamma3_2" for levels in ("", "_q6", "_q2-3")),
    }
    assert labels(sizes=[6], measures="WD", gammas=1) == {"n006_gamma1": "pruned", "n006_gamma3_2": "pruned"}
    assert labels(cases=[{"n": 9, "measure": "MD", "levels": "n", "dimension": 3}]) == {
        "n009_d3_mixture_q9_gamma1": "heuristic"
    }


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"measures": ["C2"]}, "measure must be one of"),
        ({"levels": [0]}, "levels must be n, free"),
        ({"levels": [[2, 3, 4]]}, "levels lists 3 numbers in dimension 2"),
        ({"levels": 4, "smoothness": 2}, "has the smoothness 1"),
        ({"cases": [{"n": 5, "measure": "CD", "gamma": 1}]}, "not both"),
        ({"sizes": [5], "measures": "MD", "strict": True}, "no method proves N = 5 for MD"),
    ],
)
def test_a_bad_measure_or_bad_levels_name_their_cause(changes, cause):
    with pytest.raises(TorusError, match=cause):
        labels(**changes)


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
        ({"sizes": [MAX_PROVED_SIZE + 1]}, "no method proves N = 145"),
        ({"sizes": [MAX_BEST_KNOWN_SIZE + 1]}, "1 to 1024"),
        ({"cases": [{"gamma": 6}]}, "cases must be a list of mappings"),
        ({"cases": [8]}, "cases must be a list of mappings"),
        ({"cases": [{"n": 8, "dimensions": 3}]}, "'dimensions' in cases: did you mean 'dimension'"),
        ({"cases": [{"n": 8, "gamma": "1,5"}]}, "must be a number"),
        ({"cases": [{"n": 8, "gamma": [1, 2], "dimension": 3}]}, "2 weights in dimension 3"),
        ({"cases": [{"n": 8}, {"n": 8, "best_known": True}]}, "both with and without"),
        ({"cases": [{"n": 8, "dimension": 4}]}, "no method proves N = 8 at gamma = 1 in dimension 4"),
        ({"strict": "maybe"}, "strict must be true or false"),
        ({"sizes": []}, "empty"),
        ({"best_known_sizes": [MAX_BEST_KNOWN_SIZE + 1]}, "1 to 1024"),
        ({"best_known_sizes": [5]}, "in both"),
        ({"gammas": [0]}, "positive"),
        ({"gammas": ["-1/2"]}, "positive"),
        ({"gammas": [24], "sizes": 5}, "no method proves N = 5 at gamma = 24"),
        ({"gammas": [18]}, "no method proves N = 13"),
        ({"method": "exhaustive", "sizes": 5, "gammas": ["6.000000000000000000001"]}, "convex"),
        ({"bounds": {"1/5": [8]}}, "from 0 to 1/6"),
        ({"bounds": {"1/18": [2000]}}, "bounds must be"),
        ({"gammas": ["1/0"]}, "must be a number"),
        ({"gammas": [float("nan")]}, "must be a number"),
        ({"gammas": ["1e-300"]}, "60 digits"),
        ({"gammas": []}, "one or more"),
        ({"gamma": [1]}, "did you mean 'gammas'"),
        ({"method": "fast"}, "pruned or exhaustive"),
        ({"method": "exhaustive"}, "up to 13"),
        ({"method": "exhaustive", "sizes": 5, "delta": 0}, "positive delta"),
        ({"shards": 4097}, "shards must be"),
        ({"shards_by_size": {"five": 2}}, "shards_by_size must be"),
        ({"budget": "nan"}, "core-hours"),
        ({"dimensions": [33]}, "dimensions must be one or more whole numbers from 1 to 32"),
        ({"smoothness": 4}, "smoothness must be 1, 2 or 3"),
        ({"gammas": "1,6"}, "must be a number"),
        ({"gammas": [[1, 2, 3]]}, "3 weights in dimension 2"),
        ({"gammas": [[1, 2]], "sizes": 5}, r"no method proves N = 5 .* 'gammas=\[\[1,2\]\]'"),
        ({"dimensions": 3}, "no method proves N = 14 at gamma = 1 in dimension 3"),
        ({"dimensions": 3, "sizes": 5, "gammas": 7}, "dimensions=3 smoothness=1"),
        ({"dimensions": 4, "sizes": 5}, "no method proves"),
        ({"dimensions": 3, "sizes": 9, "method": "exhaustive"}, "up to 8 in dimension 3"),
        ({"smoothness": 2, "sizes": 6}, "no method proves N = 6"),
        ({"smoothness": 2, "sizes": 5, "gammas": 101}, "no method proves N = 5"),
        ({"smoothness": 2, "sizes": 5, "method": "exhaustive"}, "smoothness 1"),
    ],
)
def test_bad_values_get_one_line_that_names_the_cause(changes, cause):
    with pytest.raises(TorusError, match=cause) as caught:
        Workload(load(**{"strict": True} | changes))
    assert "\n" not in str(caught.value)


def test_shard_counts_can_be_chosen():
    def shards(**changes):
        return [work.search_shards for work in Workload(load(gammas=6, **changes)).works]

    assert shards(sizes=[5, 30], shards="3", shards_by_size={"30": "100"}) == [3, 100]
    assert shards(sizes=[5, 30, 89, MAX_PROVED_SIZE]) == [1, 16, 1, 1]


@pytest.mark.parametrize(
    ("changes", "unreached", "some"),
    [
        ({}, 0, {"n055_gamma6": "pruned"}),
        (
            {"dimensions": [2, 3]},
            3 * 12 + 2,
            {"n013_d3_gamma3_2": "pruned", "n011_d3_gamma6": "pruned", "n012_d3_gamma6": "heuristic"},
        ),
        ({"smoothness": [1, 2]}, 3 * 17, {"n001_r2_gamma1": "heuristic", "n055_r2_gamma6": "lattice"}),
        ({"sizes": [5, 8], "gammas": 20}, 1, {"n005_gamma20": "wide", "n008_gamma20": "heuristic"}),
        ({"sizes": [5, 200], "gammas": [12, 40]}, 3, {"n005_gamma12": "wide", "n200_gamma12": "heuristic"}),
        ({"sizes": 12, "gammas": 6, "dimensions": 3, "budget": 1e9}, 0, {"n012_d3_gamma6": "pruned"}),
        ({"sizes": 12, "gammas": 6, "dimensions": 3, "strict": "true"}, 0, {"n012_d3_gamma6": "pruned"}),
    ],
)
def test_a_case_that_no_method_reaches_gets_a_best_known_set(changes, unreached, some):
    assert Workload(load(**changes)).unreached == unreached
    assert labels(**changes).items() >= some.items()


def test_cases_run_alone_unless_the_same_config_names_sizes():
    cases = [
        {"n": "8", "gamma": "6", "dimension": "3"},
        {"n": 9, "gamma": [1, 2]},
        {"n": 5, "best_known": "True"},
    ]
    single = {"n008_d3_gamma6": "pruned", "n009_gamma1-2": "heuristic", "n005_gamma1": "heuristic"}
    assert labels(cases=cases) == single
    assert labels(cases=cases, sizes=[4, 5], gammas=1) == single | {"n004_gamma1": "pruned"}
    assert load(cases={"n": 7}).requests == {Case(7, Space.of(1)): True}


def test_the_shipped_configs_cover_every_size_up_to_64_once():
    default, frontier = load(), load(**read("frontier"))
    assert set(default.sizes) < set(frontier.sizes)
    sizes = frontier.sizes + frontier.best_known_sizes
    assert sorted(n for n in sizes if n <= 64) == list(range(1, 65))


@pytest.mark.parametrize("setting", ["sizes=[3,2.5]", "strict=maybe", "sises=3"])
def test_the_workflow_stops_before_any_job(tmp_path, setting):
    output = snakemake(tmp_path, "--config", setting, succeeds=False)
    assert output.splitlines()[-1].startswith("config error: ")
    assert "Traceback" not in output
    assert not (tmp_path / "results").exists()


def settings_of(tmp_path, data):
    (tmp_path / "mine.yaml").write_bytes(data)
    return load(**read_config(tmp_path / "mine.yaml"))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_a_config_is_read_in_any_usual_encoding(tmp_path, encoding):
    settings = settings_of(tmp_path, "# Größen\r\nsizes: [5, 8]\r\ngammas: “3/2”\r\n".encode(encoding))
    assert (settings.sizes, settings.gammas) == ([5, 8], [Fraction(3, 2)])


def test_numbers_are_read_in_decimal_and_exactly(tmp_path):
    text = (
        b"sizes: [008, 009, 010, 011, 012]\ngammas: [01, 0.1234567890123456789]\nshards_by_size: {012: 010}"
    )
    settings = settings_of(tmp_path, text)
    assert settings.sizes == [8, 9, 10, 11, 12]
    assert settings.gammas == [Fraction("0.1234567890123456789"), 1]
    assert settings.shards_by_size == {12: 10}


@pytest.mark.parametrize(
    "text",
    [b'{\n\t"sizes": [5],\n\t"gammas": [1.5]\n}', b"__use_yte__: true\nsizes: ?[2 + 3]\ngammas: 1.5"],
)
def test_json_and_snakemakes_templates_are_configs_too(tmp_path, text):
    settings = settings_of(tmp_path, text)
    assert (settings.sizes, settings.gammas) == ([5], [Fraction(3, 2)])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"sizes: 1:20", "not '1:20'"),
        (b"sizes: [5]\nsizes: [8]", "'sizes' stands twice"),
        (b"gammas: [1]\nsizes:\n\t- 5", "line 3 is not valid YAML"),
        (b"- 5\n- 8", "must hold keys"),
        (b"\x00\x01\x02\x03\x04", "mine.yaml"),
        (b"#" * 2**21, "1 MiB"),
    ],
    ids=lambda value: value[:12],
)
def test_a_config_that_would_be_misread_is_refused_in_one_line(tmp_path, data, cause):
    with pytest.raises(TorusError, match=cause) as caught:
        settings_of(tmp_path, data)
    assert "\n" not in str(caught.value)


def planned_sizes(output):
    return sorted({int(n) for n in re.findall(r"wildcards: .*\bn=(\d+)", output)})


def test_snakemake_reads_a_config_in_decimal(tmp_path):
    (tmp_path / "mine.yaml").write_text("sizes: [008, 010]")
    output = snakemake(tmp_path, "plans", "-n", "--configfile", tmp_path / "mine.yaml")
    assert planned_sizes(output) == [8, 10]


def test_the_command_reads_any_encoding_and_names_a_missing_config(tmp_path):
    def run(name):
        command = [sys.executable, "-m", "torusqmc", "run", "plans", "-n", "--configfile", name]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)

    (tmp_path / "mine.yaml").write_text("sizes: [008, 010]", encoding="utf-16")
    assert planned_sizes(run("mine.yaml").stdout) == [8, 10]
    assert (
        run("absent.yaml").stderr == "torusqmc: error: cannot read absent.yaml: No such file or directory\n"
    )


def test_the_workflow_falls_back_if_snakemakes_internals_are_gone():
    assert internals.config_sources(object(), {"sizes": [8]}) == ([], {"sizes": [8]})
    assert not internals.starts_jobs(object())


def test_the_command_reads_the_config_of_the_current_folder(tmp_path):
    (tmp_path / "config").mkdir()
    (tmp_path / "config" / "config.yaml").write_text("sizes: [7]\ngammas: [2]")
    command = [sys.executable, "-m", "torusqmc", "run", "certificates", "-n"]
    for more, size in (([], 7), (["--config", "sizes=9"], 9)):
        output = subprocess.run(
            command + more, cwd=tmp_path, capture_output=True, text=True, check=True
        ).stdout
        assert planned_sizes(output) == [size]
        assert set(re.findall(r"gamma=(\w+)", output)) == {"2"}


def test_a_weight_with_many_equal_digits_is_planned(tmp_path):
    config = ["sizes=4", "best_known_sizes=5", "dimensions=[2, 3]", f"gammas=['1e-30', '7.{'1' * 30}']"]
    output = snakemake(tmp_path, "--dry-run", "all", "formal", "catalog", "--config", *config)
    assert f"n004_gamma1_{10**30}.json" in output
