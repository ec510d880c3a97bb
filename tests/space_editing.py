"""Load a stored certificate of another space, let a test edit it, and write it back with fresh digests."""

import json
from fractions import Fraction
from pathlib import Path

from proof_editing import Proof, read_table, table_text, write_text

STORED = Path(__file__).parent / "stored/spaces"
ANSWER_KEYS = "n dimension smoothness gamma status candidate lattice_generator wce2_lower wce2_upper"


class SpaceProof(Proof):
    def __init__(self, name):
        (path,) = STORED.glob(f"*/{name}.json")
        c = self.load(STORED, path)
        self.witnesses = [read_table(STORED / table["path"]) for table in c["witnesses"]]
        self.points = [line.split(",") for line in (STORED / c["points"]).read_text().splitlines()]
        self.n, self.winner = c["n"], c["candidate"]["permutation"]

    def other_class(self):
        """A class of the shards that is not the candidate's."""
        return next(row for shard in self.shards for row in shard["rows"] if row != self.winner)

    def spoil_rival(self):
        """Give a class a witness in a corner of its cell, whose bound excludes nothing."""
        rival = {"permutation": self.other_class(), "denominator": 1, "coordinates": [[0] * self.n] * 3}
        self.certificate["rivals"] = [rival]

    def entry(self):
        return json.dumps(self.certificate | {"points": None, "witnesses": []}).encode()

    def one_table(self, root):
        """Write all witnesses as one table, if there are any, and return its path."""
        if not self.witnesses:
            return None
        rows = {tuple(row[0]): row for table in self.witnesses for row in table["rows"]}
        table = {"head": self.witnesses[0]["head"], "rows": sorted(rows.values())}
        return root / write_text(root, "all.jsonl", table_text(table))["path"]

    def answer(self, **changes):
        return {key: self.certificate[key] for key in ANSWER_KEYS.split()} | changes

    def floor_bytes(self):
        return json.dumps(self.floor).encode()


def scale(values, key, factor):
    values[key] = str(Fraction(values[key]) * Fraction(factor))
