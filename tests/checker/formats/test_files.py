"""A file that changes while the checker runs never gives a verdict on bytes that were not checked."""

import hashlib
import io
import json
import shutil
from itertools import count
from pathlib import Path

import pytest
from proof_editing import Proof, certificate_path, read_table, table_text

from torusqmc.checker import Refusal, check_certificate, load_replay, replay_shard, run
from torusqmc.checker.formats import files

STORED = Path(__file__).parents[2] / "stored/version1"


class Swap:
    """Serve other bytes for one file, at the openings whose numbers `when` accepts."""

    def __init__(self, patch, target, other, when):
        load_replay()
        self.openings = 0
        self.swapped = False
        real_open = Path.open

        def open_swapped(path, *arguments, **options):
            if path.resolve() == target.resolve():
                self.openings += 1
                if when(self.openings):
                    self.swapped = True
                    return io.BytesIO(other)
            return real_open(path, *arguments, **options)

        patch.setattr(Path, "open", open_swapped)


def each_opening(monkeypatch, target, other):
    """Swap the file at its first opening alone, then at its second, and so on, while it has that many."""
    for number in count(1):
        with monkeypatch.context() as patch:
            swap = Swap(patch, target, other, lambda opening, number=number: opening == number)
            yield swap
        if not swap.swapped:
            return


def twin(path):
    """Return other bytes of the same meaning, so that nothing but a digest can refuse them."""
    if path.suffix == ".json":
        return path.read_bytes() + b"\n"
    table = read_table(path)
    table["head"]["note"] = "a twin"
    return table_text(table).encode()


@pytest.mark.parametrize("name", ["floor.json", "plan.json", "shard0.jsonl", "witnesses0.jsonl"])
def test_every_read_of_a_referenced_file_checks_its_digest(name, tmp_path, monkeypatch):
    certificate = Proof(STORED, 6, "6").save(tmp_path)
    refusals = 0
    for swap in each_opening(monkeypatch, tmp_path / name, twin(tmp_path / name)):
        try:
            check_certificate(certificate)
        except Refusal as refusal:
            assert swap.swapped and refusal.claim == "format"
            refusals += 1
        else:
            assert not swap.swapped
    assert refusals >= 2


def test_a_shard_that_is_whole_only_for_the_replay_is_refused(results, tmp_path, monkeypatch):
    proof = Proof(results, 11, "6")
    sigma = proof.loser()["permutation"]
    index = next(i for i, shard in enumerate(proof.shards) if sigma in shard["rows"])
    name = f"shard{index}.jsonl"
    proof.save(tmp_path)
    whole = (tmp_path / name).read_bytes()
    proof.drop_class(sigma)
    certificate = proof.save(tmp_path)
    for first in range(1, 12):
        with monkeypatch.context() as patch:
            Swap(patch, tmp_path / name, whole, lambda opening, first=first: opening >= first)
            with pytest.raises(Refusal, match=r"`format`|is missing|has no witness"):
                check_certificate(certificate)


@pytest.mark.parametrize("name", ["floor.json", "plan.json", "shard0.jsonl"])
def test_a_receipt_names_only_the_bytes_that_were_replayed(name, tmp_path, monkeypatch):
    Proof(STORED, 6, "6").save(tmp_path)
    shard = tmp_path / "shard0.jsonl"
    expected = hashlib.sha256(shard.read_bytes()).hexdigest()
    for swap in each_opening(monkeypatch, tmp_path / name, twin(tmp_path / name)):
        try:
            receipt = replay_shard(tmp_path, tmp_path / "plan.json", shard)
        except Refusal:
            assert swap.swapped
        else:
            assert not swap.swapped and receipt == expected


@pytest.mark.parametrize(
    ("name", "key"), [("certificates/proof.json", "certificate"), ("points.csv", "points")]
)
def test_a_verdict_names_the_bytes_that_were_parsed(name, key, tmp_path, monkeypatch):
    certificate = Proof(STORED, 6, "6").save(tmp_path)
    other = (tmp_path / name).read_bytes().replace(b"\n", b"\r\n") + (b" " if key == "certificate" else b"")
    swap = Swap(monkeypatch, tmp_path / name, other, lambda opening: opening == 1)
    assert getattr(check_certificate(certificate), key) == hashlib.sha256(other).hexdigest()
    assert swap.openings == 1


@pytest.mark.parametrize("whole_folder", [True, False])
def test_a_certificate_is_the_same_for_its_row_and_for_its_proof(whole_folder, monkeypatch, capsys):
    certificate = certificate_path(STORED, 6, "6")
    for swap in each_opening(monkeypatch, certificate, twin(certificate)):
        assert run(STORED if whole_folder else certificate) == swap.swapped
        assert ("was not verified" in capsys.readouterr().err) == swap.swapped


def test_a_false_floor_cannot_borrow_the_memo_of_a_true_one(tmp_path, monkeypatch):
    root = shutil.copytree(STORED, tmp_path / "stored")
    floor = root / "heuristic/n009/floor.json"
    true = floor.read_bytes()
    floor.write_text(json.dumps({**json.loads(true), "bound": "1"}))
    digests = [hashlib.sha256(content).hexdigest() for content in (true, floor.read_bytes())]
    for certificate in root.glob("best_known/*.json"):  # two γ share this floor
        certificate.write_text(certificate.read_text().replace(*digests))
    for _ in each_opening(monkeypatch, floor, true):
        with monkeypatch.context() as patch:
            patch.setattr("sys.stdout", out := io.StringIO())
            assert run(root, replay=False) == 1
        assert "N = 9" not in out.getvalue()


def test_a_table_that_changes_between_batches_is_refused_at_its_end(tmp_path):
    path = tmp_path / "table"
    path.write_bytes(b"[0]\n" * files.BATCH_BYTES)
    lines = files.read_lines(files.pin(path))
    next(lines)
    path.write_bytes(b"[1]\n" * files.BATCH_BYTES)
    with pytest.raises(Refusal, match="changed during the check"):
        list(lines)
