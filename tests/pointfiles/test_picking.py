"""One set out of a file of several."""

import json

import numpy as np
import pytest
from point_forms import POINTS, frame, in_blocks, joined, parse, r_heading, saved, workbook, zipped
from scipy.io import savemat

from torusqmc import TorusError

OTHER = POINTS / 2
STACK = np.stack([OTHER, POINTS, OTHER])
NAMED = {"start": OTHER, "best": POINTS}
LISTS = {name: points.tolist() for name, points in NAMED.items()}
FILES = {
    ".npy": (saved(np.save, STACK), "2"),
    ".npy, one after another": (saved(np.save, OTHER[:3]) + saved(np.save, POINTS), "2"),
    ".npz": (saved(np.savez, **NAMED), "best"),
    ".npz by number": (saved(np.savez, n=5, **NAMED), "2"),
    ".npz of one stack": (saved(np.savez, sets=STACK, seed=3), "2"),
    ".npz of stacks": (saved(np.savez, old=STACK / 2, new=STACK), "new,2"),
    ".mat": (saved(savemat, NAMED), "best"),
    ".mat of one stack": (saved(savemat, {"X": np.dstack([OTHER, OTHER, POINTS])}), "3"),
    ".xlsx": (workbook(**LISTS), "best"),
    ".zip": (zipped({f"{name}.csv": joined(points) for name, points in NAMED.items()}), "best.csv"),
    "JSON list": (json.dumps(STACK.tolist()), "2"),
    "JSON object": (json.dumps({name: {"points": points} for name, points in LISTS.items()}), "best"),
    "JSON Lines": ("\n".join(json.dumps({"points": points}) for points in LISTS.values()), "2"),
    "JSON axes": (json.dumps([frame(points).to_dict("list") for points in STACK]), "2"),
    "variables": ("".join(f"{name} = {points}\n" for name, points in LISTS.items()), "best"),
    "NumPy prints": (f"{OTHER}\n{POINTS}\n", "2"),
    "NumPy stack": (repr(STACK), "2"),
    "R list": ("".join(f"${k}\n{in_blocks(p, r_heading, '[{j},]')}\n" for k, p in NAMED.items()), "best"),
}


@pytest.mark.parametrize(("content", "pick"), FILES.values(), ids=FILES)
def test_the_advice_to_pick_works(content, pick):
    with pytest.raises(TorusError, match="--pick"):
        parse(content)
    file = parse(content, pick=pick)
    assert file.points.tolist() == POINTS.tolist()
    assert file.notes[0].startswith("file: read ")


@pytest.mark.parametrize(
    "content",
    [joined(POINTS), saved(np.save, POINTS), saved(np.save, POINTS[None])],
    ids=["csv", "npy", "batch"],
)
def test_the_only_set_is_the_first(content):
    assert parse(content, pick="1").points.tolist() == POINTS.tolist()
    with pytest.raises(TorusError, match="only one set"):
        parse(content, pick="2")


@pytest.mark.parametrize(
    ("form", "pick", "cause"),
    [
        (".npy", "0", "the sets count from 1 to 3$"),
        (".npy", "4", "the sets count from 1 to 3$"),
        (".npy", "", "the sets count from 1 to 3$"),
        (".npy", "2,2", "only one set"),
        (".npz", "worst", "are named 'start', 'best'"),
    ],
)
def test_a_choice_that_is_not_there(form, pick, cause):
    with pytest.raises(TorusError, match=cause):
        parse(FILES[form][0], pick=pick)
