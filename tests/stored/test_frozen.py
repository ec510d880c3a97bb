"""What earlier commits wrote must verify, whole, in every later release."""

from fractions import Fraction
from pathlib import Path

import pytest

from torusqmc import checker

HERE = Path(__file__).parent
FROZEN = [
    HERE / "version1",
    HERE / "spaces",
    HERE / "ranges",
    HERE / "designs",
    HERE / "latin",
    *sorted((HERE / "f40030d").iterdir()),
]


def test_a_theorem_on_wd_gives_its_square_beside_wce2(capsys):
    assert checker.run(HERE / "latin" / "certificates" / "n011_q11_gamma3_2.json") == 0
    assert (
        f"338633/113379904. That is WD² = {Fraction(338633, 113379904) * 16 / 9}." in capsys.readouterr().out
    )


@pytest.mark.parametrize("results", FROZEN, ids=lambda folder: folder.name)
def test_a_frozen_results_folder_verifies(results, capsys):
    assert checker.run(results) == 0
    certificates = [*results.glob("certificates/*.json"), *results.glob("best_known/*.json")]
    assert f"Verified {len(certificates)} of {len(certificates)} certificates" in capsys.readouterr().err
