"""Load a proof's files, let a test edit them, and write them back with fresh digests and seals."""

import csv
import hashlib
import io
import json
from fractions import Fraction
from functools import partial

from torusqmc.checker.formats.witness import WitnessOf
from torusqmc.checker.methods.walk.cell import bound_cell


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


def write_text(root, name, text):
    """Write a file under `root`, and return the reference to it."""
    (root / name).parent.mkdir(parents=True, exist_ok=True)
    (root / name).write_text(text)
    return {"path": name, "sha256": hashlib.sha256(text.encode()).hexdigest()}


class Evidence:
    """A document with its floor, its plan and its shards."""

    def load(self, root, path):
        self.source = root
        self.certificate = c = json.loads(path.read_text())
        self.floor = c["floor"] and json.loads((root / c["floor"]["path"]).read_text())
        self.plan = c["plan"] and json.loads((root / c["plan"]["path"]).read_text())
        self.shards = [read_table(root / shard["path"]) for shard in c["shards"]]
        return c

    def save_evidence(self, root):
        c, write = self.certificate, partial(write_text, root)
        if self.floor:
            c["floor"] = write("floor.json", json.dumps(self.floor))
            if self.plan:
                self.plan["floor"] = c["floor"]
        if self.plan:
            c["plan"] = write("plan.json", json.dumps(self.plan))
        for shard in self.shards:
            shard["head"]["plan"] = c["plan"]["sha256"]
        c["shards"] = [write(f"shard{i}.jsonl", table_text(t)) for i, t in enumerate(self.shards)]


class Intervals(Evidence):
    def __init__(self, root, name):
        c = self.load(root, root / "intervals" / f"{name}.json")
        self.table = read_table(root / c["witnesses"]["path"])

    def save(self, root):
        """Write the interval certificate under `root`, and return its path."""
        self.save_evidence(root)
        self.certificate["witnesses"] = write_text(root, "witnesses.jsonl", table_text(self.table))
        return root / write_text(root, "intervals/proof.json", json.dumps(self.certificate))["path"]


class Proof(Evidence):
    def __init__(self, root, n, gamma):
        c = self.load(root, certificate_path(root, n, gamma))
        self.witnesses = [read_table(root / table["path"]) for table in c["witnesses"]]
        self.points = [line.split(",") for line in (root / c["points"]).read_text().splitlines()]
        self.n, self.winner = n, c["candidate"]["permutation"]

    def save(self, root):
        """Write the proof under `root`, and return the certificate's path."""
        c, write = self.certificate, partial(write_text, root)
        self.save_evidence(root)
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


class Catalogued:
    """A catalogue entry and the library's answers, made from the proofs of one N."""

    ANSWER_KEYS = (
        *("gamma", "status", "kappa", "candidate", "rivals", "undecided"),
        *("wce2_lower", "wce2_upper", "lattice_generator", "convexity", "every_gamma"),
    )

    def __init__(self, root, n):
        self.proof = proof = Proof(root, n, "6")
        method = proof.certificate["method"]
        self.entry = {
            "format": "torusqmc-catalog",
            "version": 1,
            "n": n,
            "method": method,
            "status": proof.certificate["status"],
            "floor": proof.floor and {key: proof.floor[key] for key in ("nu", "bound")},
            "level": str(grid_energy(proof.winner)),
            "classes": [proof.winner],
        }
        self.table = None
        if method == "heuristic":
            return
        witnesses = table_witnesses(proof)
        level = min(grid_energy(witness["permutation"]) for witness in witnesses)
        if proof.plan["screen"]:
            level = Fraction(proof.plan["screen"]["level"])
        bounds = [bound_cell(WitnessOf(n, 2).read(witness, ""), Fraction(6)) for witness in witnesses]
        classes = [list(cell.sigma) for cell in bounds if cell.bound <= level]
        self.entry.update(threshold=proof.plan["threshold"], level=str(level), classes=classes)
        rows = [[witness["permutation"], witness["x"], witness["y"]] for witness in witnesses]
        self.table = {"head": proof.witnesses[0]["head"], "rows": rows}

    def save(self, root):
        """Write the evidence under `root`, and return the arguments of `verify_entry`."""
        self.proof.save(root)
        evidence = {key: self.proof.certificate[key] for key in ("floor", "plan", "shards")}
        if self.table:
            (root / "fresh.jsonl").write_text(table_text(self.table))
        return (
            json.dumps({"evidence": evidence, **self.entry}).encode(),
            root,
            self.table and root / "fresh.jsonl",
        )

    def answer(self, gamma):
        proof = Proof(self.proof.source, self.proof.n, gamma)
        classes = self.entry["classes"]
        answer = {key: proof.certificate[key] for key in self.ANSWER_KEYS}
        answer["rivals"] = [rival for rival in answer["rivals"] if rival["permutation"] in classes]
        answer["witnesses"] = [w for w in table_witnesses(proof) if w["permutation"] in classes]
        return answer


def table_witnesses(proof):
    """One witness for each class of a proof, in order."""
    found = {}
    for table in proof.witnesses:
        for sigma, x, y, *_ in table["rows"]:
            denominator = table["head"]["denominator"]
            found[tuple(sigma)] = {"permutation": sigma, "denominator": denominator, "x": x, "y": y}
    return [found[sigma] for sigma in sorted(found)]


def grid_energy(sigma):
    n = len(sigma)
    q = [6 * a * a - 6 * a * n + n * n - 1 for a in range(n)]
    grid_sum = sum(q[i - j] * q[sigma[i] - sigma[j]] for i in range(n) for j in range(n))
    return Fraction(grid_sum + n * n, 144 * n**4)


def plain_floor(n):
    """A true floor with no cuts: p is a constant under K, with a spike at the origin."""
    coefficients = [[-(2**62) // 100] * (n + 1) for _ in range(n + 1)]
    coefficients[0][0] += 2**62 // 100
    head = {"format": "torusqmc-floor", "version": 1, "n": n}
    return {**head, "nu": "1/24", "bound": str(-n * n), "cuts": [], "coefficients": coefficients}


def encode(document, **changes):
    return json.dumps({**document, **changes}).encode()


def bound_document(floor, **keys):
    head = {"format": "torusqmc-bound", "version": 1, "n": floor["n"], "nu": floor["nu"]}
    return {**head, "mean": "-1", "origin": "-1", "floor": {"path": "", "sha256": ""}, **keys}


def lattice_answer(n, g, gamma, least):
    """The answer for a lattice that claims the least energy to be at least `least`."""
    sigma = [i * g % n for i in range(n)]
    lower, upper = (str((gamma**2 * energy + gamma / 6) / n**2) for energy in (least, grid_energy(sigma)))
    return {
        **dict.fromkeys(["kappa", "convexity"]),
        **{key: [] for key in ("rivals", "undecided", "witnesses")},
        **{"n": n, "gamma": str(gamma), "status": "best-known", "every_gamma": False},
        **{"wce2_lower": lower, "wce2_upper": upper, "lattice_generator": g},
        "candidate": {"permutation": sigma, "denominator": n, "x": list(range(n)), "y": sigma},
    }


def point(n, nu, bound):
    """A bound that gives N points the floor B at ν."""
    origin = (Fraction(bound) + Fraction(nu) / 6 + n * n) / n
    return encode(bound_document({"n": 8, "nu": nu}, origin=str(origin)))


def as_csv(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def spy_on_replays(monkeypatch):
    """Skip the replays of the plane, and return the list to which each shard's file is added in its place."""
    shards = []
    monkeypatch.setattr(
        "torusqmc.checker.methods.walk.replay.check_shard",
        lambda plan, walk, keep, file, index: shards.append(file),
    )
    return shards
