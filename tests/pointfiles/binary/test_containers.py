"""A binary file that is damaged or too large is refused before it costs memory."""

import gzip
import struct
import tracemalloc
import zipfile
import zlib

import numpy as np
import openpyxl
import pytest
from point_forms import (
    BINARIES,
    POINTS,
    parse,
    saved,
    zipped,
)
from scipy.io import savemat

from torusqmc import TorusError
from torusqmc.pointfiles.binary import arrays, containers


def test_the_size_limit_holds_before_memory_is_spent(monkeypatch):
    for module in (containers, arrays):
        monkeypatch.setattr(module, "MAX_BYTES", 2**20)
    large = np.zeros((2**20, 2))
    understated = bytearray(zipped({"a.npy": saved(np.save, large)}))
    struct.pack_into("<I", understated, understated.rindex(b"PK\x01\x02") + 24, 100)
    book = openpyxl.Workbook()
    for row in range(1, 200):
        book.active.cell(row, 16_000, 0.5)
    files = [
        gzip.compress(large.tobytes(), 1),
        saved(np.savez_compressed, large),
        saved(savemat, {"X": large}, do_compression=True),
        zipped({"xl/workbook.xml": large.tobytes()}),
        saved(book.save),
        bytes(understated),
        zipped({"a.npy": large.tobytes()[: 2**19]}, zipfile.ZIP_BZIP2),
    ]
    for content, cause in zip(files, ["unpacks to more"] * 5 + ["damaged", "unpack it first"], strict=True):
        tracemalloc.start()
        with pytest.raises(TorusError, match=cause):
            parse(content)
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert peak < 6 * 2**20


@pytest.mark.parametrize("form", [".npz", ".mat", ".xlsx", ".csv.gz"])
def test_a_cut_binary_file_is_refused(form):
    whole = BINARIES[form](POINTS)
    for length in np.linspace(20, len(whole) // 2, 8, dtype=int):
        with pytest.raises(TorusError):
            parse(whole[:length])


def test_a_mat_file_with_an_unknown_type_code_never_reaches_scipy():
    whole = bytearray(saved(savemat, {"X": POINTS}))
    struct.pack_into("<I", whole, len(whole) - POINTS.nbytes - 8, 200)
    packed = zlib.compress(whole[128:])
    for content in (whole, whole[:128] + struct.pack("<II", 15, len(packed)) + packed):
        with pytest.raises(TorusError, match="damaged"):
            parse(bytes(content))
