import pytest

from torusqmc.errors import TorusError
from torusqmc.files import read_document, read_rows, write_document, write_table, write_text
from torusqmc.pipeline.job import Progress


def test_a_table_cut_anywhere_is_named_before_any_row_is_given(tmp_path):
    path = tmp_path / "table.jsonl"
    write_table(path, "shard", {"n": 3}, [[0, 1, 2], [0, 2, 1]])
    whole = path.read_bytes()
    assert list(read_rows(path, "shard", n=3)) == [[0, 1, 2], [0, 2, 1]]
    for damaged in [whole[:length] for length in range(len(whole) - 1)] + [whole.replace(b"2,1", b"1,1")]:
        path.write_bytes(damaged)
        with pytest.raises(TorusError, match=r"table\.jsonl is truncated"):
            next(read_rows(path, "shard"))


def test_other_formats_versions_and_contents_are_refused(tmp_path):
    path = tmp_path / "plan.json"
    write_document(path, "plan", {"n": 3})
    with pytest.raises(TorusError, match="not a torusqmc-floor"):
        read_document(path, "floor")
    with pytest.raises(TorusError, match="foreign"):
        read_document(path, "plan", n=4)
    write_document(path, "plan", {"version": 2})
    with pytest.raises(TorusError, match="version 2"):
        read_document(path, "plan")


def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(tmp_path):
    def rows():
        yield [1]
        raise OSError(28, "No space left on device")

    path = tmp_path / "table.jsonl"
    write_text(path, "old")
    with pytest.raises(TorusError, match=r"cannot write .*table\.jsonl: No space"):
        write_table(path, "shard", {}, rows())
    with pytest.raises(TorusError, match="cannot write"):
        write_text(path / "below-a-file", "")
    assert [(entry.name, entry.read_text()) for entry in tmp_path.iterdir()] == [("table.jsonl", "old")]


def test_progress_gives_the_share_done_and_the_time_left(capsys):
    progress = Progress(400, "nodes", interval=0)
    progress.start -= 60
    progress(100)
    progress(500)
    first, second = capsys.readouterr().out.splitlines()
    assert first.startswith("100 of about 400 nodes: 25%, about 0:03:0")
    assert "past the estimate" in second
