"""What earlier commits wrote must verify, whole, in every later release."""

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


@pytest.mark.parametrize("results", FROZEN, ids=lambda folder: folder.name)
def test_a_frozen_results_folder_verifies(results, capsys):
    assert checker.run(results) == 0
    certificates = [*results.glob("certificates/*.json"), *results.glob("best_known/*.json")]
    assert f"Verified {len(certificates)} of {len(certificates)} certificates" in capsys.readouterr().err
