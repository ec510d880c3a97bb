"""Load a proof's files, let a test edit them, and write them back with fresh digests and seals."""

import csv
import hashlib
import json
from fractions import Fraction


def summary_rows(root):
    with (root / "tables/summary.csv").open(newline="") as stream:
        return list(csv.DictReader(stream))


def certificate_path(root, n, gamma):
    (row,) = (row for row in summary_rows(root) if (row["n"], row["gamma"]) == (str(n), gamma))
    return root / row["certificate"]


def read_table(path):
    head, *rows, _ = map(json.loads, path.read_text().splitlines())
    return {"head": head, "rows": rows}


def table_text(table):
    body = "".join(json.dumps(line) + "\n" for line in [table["head"], *table["rows"]])
    seal = {"rows": len(table["rows"]), "sha256": hashlib.sha256(body.encode()).hexdigest()}
    return body + json.dumps(seal) + "\n"


class Proof:
    def __init__(self, root, n, gamma):
        self.source = root
        self.certificate = c = json.loads(certificate_path(root, n, gamma).read_text())
        self.floor = c["floor"] and json.loads((root / c["floor"]["path"]).read_text())
        self.plan = c["plan"] and json.loads((root / c["plan"]["path"]).read_text())
        self.shards = [read_table(root / shard["path"]) for shard in c["shards"]]
        self.witnesses = [read_table(root / table["path"]) for table in c["witnesses"]]
        self.points = [line.split(",") for line in (root / c["points"]).read_text().splitlines()]
        self.n, self.winner = n, c["candidate"]["permutation"]

    def save(self, root):
        """Write the proof under `root`, and return the certificate's path."""

        def write(name, text):
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text)
            return {"path": name, "sha256": hashlib.sha256(text.encode()).hexdigest()}

        c = self.certificate
        if self.floor:
            c["floor"] = write("floor.json", json.dumps(self.floor))
            if self.plan:
                self.plan["floor"] = c["floor"]
        if self.plan:
            c["plan"] = write("plan.json", json.dumps(self.plan))
        for shard in self.shards:
            shard["head"]["plan"] = c["plan"]["sha256"]
        c["shards"] = [write(f"shard{i}.jsonl", table_text(t)) for i, t in enumerate(self.shards)]
        c["witnesses"] = [write(f"witnesses{i}.jsonl", table_text(t)) for i, t in enumerate(self.witnesses)]
        c["points"] = write("points.csv", "".join(",".join(row) + "\n" for row in self.points))["path"]
        write("certificates/proof.json", json.dumps(c))
        return root / "certificates/proof.json"

    def loser(self):
        """The witness of a class that is not the candidate's."""
        table, row = next((t, row) for t in self.witnesses for row in t["rows"] if row[0] != self.winner)
        return {"permutation": row[0], "x": row[1], "y": row[2], "denominator": table["head"]["denominator"]}

    def drop_class(self, sigma, *, shards=True, witnesses=True):
        for table in self.shards if shards else []:
            table["rows"] = [row for row in table["rows"] if row != sigma]
        for table in self.witnesses if witnesses else []:
            table["rows"] = [row for row in table["rows"] if row[0] != sigma]
        rivals = self.certificate["rivals"]
        rivals[:] = [rival for rival in rivals if rival["permutation"] != sigma]

    def spoil_rival(self):
        """Give a class a witness in a corner of its cell, whose bound excludes nothing."""
        sigma, rivals = self.loser()["permutation"], self.certificate["rivals"]
        rivals[:] = [rival for rival in rivals if rival["permutation"] != sigma]
        rivals.append({"permutation": sigma, "denominator": 1, "x": [0] * self.n, "y": [0] * self.n})
        return sigma

    def leave_undecided(self):
        self.certificate.update(
            status="undecided", undecided=[self.spoil_rival()], wce2_lower="-1000", every_gamma=False
        )


def shift(data, key, amount):
    data[key] = str(Fraction(data[key]) + Fraction(amount))
