"""A new method needs only its own code, and a line in the table."""

import json
from fractions import Fraction
from itertools import permutations

import pytest
from proof_editing import write_text

from torusqmc.checker import Refusal, replay_shard, verify_certificate
from torusqmc.checker.checks.enclosure import Finding
from torusqmc.checker.checks.replay import Replayer
from torusqmc.checker.checks.theorem import IN_THIS_SPACE
from torusqmc.checker.formats.keys import Family, Keys
from torusqmc.checker.formats.shapes import NULL, RATIONAL, Between, Exactly
from torusqmc.checker.formats.space import read_plane
from torusqmc.checker.formats.witness import Witness
from torusqmc.checker.methods import table
from torusqmc.checker.methods.method import Method
from torusqmc.checker.refusal import need

N = 4


def value(sigma):
    """A toy measure of the points (i, σᵢ)/N, with no periodic kernel behind it."""
    return Fraction(1 + sum(i * level for i, level in enumerate(sigma)), 100)


class Levels:
    """The shape of a candidate on levels, which need not start at the origin."""

    def __init__(self, n, space):
        self.n = n

    def read(self, given, name):
        return Witness(tuple(given), self.n, (tuple(range(self.n)), tuple(given)))


def prove(claim, exhibits):
    least = exhibits.search.plan.fields.get("least", RATIONAL)
    return Finding(least=least, attained=value(claim.answer.candidate.sigma))


def replay_of(plan):
    def replay(file, index):
        least = min(map(value, permutations(range(plan.n))))
        need(least == plan.fields.get("least", RATIONAL), "another value is the least")

    return replay


TOY = Method(
    keys=Keys(
        family=Family("toy-certificate", read_plane, read_floor=None, candidate=Levels),
        method="toy",
        n=Between(1, N),
        status=Exactly("proved"),
        coordinate_error=NULL,
        searches=True,
    ),
    wording=IN_THIS_SPACE,
    prove=prove,
    replayer=Replayer(dimension=2, replay_of=replay_of, load=None),
)


def save(root, sigma):
    common = {"version": 1, "n": N, "method": "toy", "floor": None}
    least = str(value(sigma))
    plan = {"format": "torusqmc-plan", "threshold": None, "screen": None, "shards": [0], "least": least}
    points = "x,y\n" + "".join(f"{i / N},{level / N}\n" for i, level in enumerate(sigma))
    certificate = {
        "format": "torusqmc-toy-certificate",
        **{"gamma": "1", "status": "proved", "every_gamma": False},
        **{"candidate": sigma, "wce2_lower": least, "wce2_upper": least},
        **dict.fromkeys(["kappa", "convexity", "coordinate_error", "lattice_generator"]),
        **{key: [] for key in ("witnesses", "rivals", "undecided")},
        "plan": write_text(root, "plan.json", json.dumps(common | plan)),
        "shards": [write_text(root, "shard", "")],
        "points": write_text(root, "points.csv", points)["path"],
    }
    return root / write_text(root, "certificates/toy.json", json.dumps(common | certificate))["path"]


def test_a_method_with_its_own_format_and_replay_and_no_floor_is_one_line(tmp_path, monkeypatch):
    with pytest.raises(Refusal, match="format should be one of"):
        verify_certificate(save(tmp_path, [3, 2, 1, 0]))
    with pytest.raises(Refusal, match="no search has the plan's method"):
        replay_shard(tmp_path, tmp_path / "plan.json", tmp_path / "shard")

    monkeypatch.setattr(table, "METHODS", (*table.METHODS, TOY))
    assert "is exactly 1/20." in verify_certificate(save(tmp_path, [3, 2, 1, 0]))
    replay_shard(tmp_path, tmp_path / "plan.json", tmp_path / "shard")
    with pytest.raises(Refusal, match=r"`replay`.*another value"):
        verify_certificate(save(tmp_path, [3, 2, 0, 1]))
