"""The wheel works outside the checkout. `make test-install` tries it with fresh dependencies too."""

import json
import subprocess
import sys
import sysconfig
import venv

import pytest
from driver import ROOT, summary_rows


@pytest.mark.whole_runs
def test_the_wheel_serves_scores_proves_and_verifies(tmp_path):
    def run(*command, **options):
        done = subprocess.run(command, cwd=work, capture_output=True, text=True, check=False, **options)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    work, environment = tmp_path / "work", tmp_path / "environment"
    work.mkdir()
    venv.create(environment)
    python, torusqmc = (environment / "bin" / name for name in ("python", "torusqmc"))
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT)
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", *tmp_path.glob("*.whl"))
    # The dependencies are borrowed. A folder named in a .pth file does not bring its editable install along.
    (packages,) = environment.glob("lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    assert run(python, "-c", "import torusqmc; print(torusqmc.__file__)").startswith(str(packages))

    points = run(torusqmc, "points", "13", "--gamma", "6")
    assert json.loads(run(torusqmc, "score", "-", "--json", input=points))["n"] == 13
    run(torusqmc, "plot", "13", "-o", "thirteen.png")
    assert (work / "thirteen.png").stat().st_size > 0
    run(torusqmc, "run", "--cores", "2", "--config", "sizes=6", "gammas=1.5")
    assert summary_rows(work / "results")[6, "3/2"]["status"] == "proved"
    assert (work / "results" / "report.html").exists()
    assert "N = 6" in run(torusqmc, "verify", "results")
