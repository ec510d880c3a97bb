"""The plan: what a search keeps, what it is estimated to cost, and how it is divided into shards."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gmpy2 import mpq

from torusqmc.files import Reference, fields_of, read_document, write_document
from torusqmc.stored.fields import as_rational, as_text, dimension_key, if_present


@dataclass(frozen=True)
class Plan:
    """The fields are those of the specification. Without a threshold, a search keeps every class."""

    n: int
    method: str
    dimension: int = 2
    gamma: mpq | None = None  # the one γ that it serves, if it serves only one
    reach: mpq | None = None  # the largest, if it serves a range; 6 if a plan of the plane names none
    floor: Reference | None = None
    threshold: mpq | None = None
    screen_level: mpq | None = None
    screen_weight: int | None = None
    pair_rule: bool | None = None
    shards: list[Any] = field(default_factory=list)  # what each one searches, as its method spells that
    estimated_nodes: int = 0
    estimated_core_hours: float = 0
    estimated_shard_nodes: list[int] = field(default_factory=list)
    estimated_gigabytes: float | None = None  # where memory can bind

    def write(self, path: Path) -> None:
        screen = if_present(level=as_text(self.screen_level), weight=self.screen_weight)
        content = {
            "n": self.n,
            "method": self.method,
            **dimension_key(self.dimension),
            **if_present(gamma=as_text(self.gamma), reach=as_text(self.reach)),
            "floor": self.floor,
            "threshold": as_text(self.threshold),
            "screen": screen or None,
            **if_present(pair_rule=self.pair_rule),
            "shards": self.shards,
            "estimated_nodes": self.estimated_nodes,
            "estimated_core_hours": self.estimated_core_hours,
            "estimated_shard_nodes": self.estimated_shard_nodes,
            **if_present(estimated_gigabytes=self.estimated_gigabytes),
        }
        write_document(path, "plan", content)

    @classmethod
    def read(cls, path: Path) -> "Plan":
        stored = read_document(path, "plan")
        with fields_of(path):
            screen = stored["screen"] or {}
            return cls(
                n=stored["n"],
                method=stored["method"],
                dimension=stored.get("dimension", 2),
                gamma=as_rational(stored.get("gamma")),
                reach=as_rational(stored.get("reach")),
                floor=stored["floor"],
                threshold=as_rational(stored["threshold"]),
                screen_level=as_rational(screen.get("level")),
                screen_weight=screen.get("weight"),
                pair_rule=stored.get("pair_rule"),
                shards=stored["shards"],
                estimated_nodes=stored["estimated_nodes"],
                estimated_core_hours=stored["estimated_core_hours"],
                estimated_shard_nodes=stored["estimated_shard_nodes"],
                estimated_gigabytes=stored.get("estimated_gigabytes"),
            )
