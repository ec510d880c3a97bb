"""The driver: its arguments, its table, and what a call loads."""

import subprocess
import sys

import pytest
from gmpy2 import mpq

from torusqmc.errors import TorusError
from torusqmc.heuristics.driver import find_set
from torusqmc.heuristics.finish import Finalist, Finalists
from torusqmc.heuristics.recipes.base import Recipe
from torusqmc.heuristics.run import Stage
from torusqmc.heuristics.table import HEURISTICS, Heuristic
from torusqmc.model.space import Space, parse_space
from torusqmc.model.witness import Witness
from torusqmc.propose.designs.search import search_design
from torusqmc.propose.search import search_set


@pytest.mark.parametrize("arguments", [{"n": 0}, {"n": 1025}, {"effort": -1}, {"effort": "1"}, {"seed": 0.5}])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(TorusError):
        find_set(**{"n": 5, "space": Space.of(1, 3), **arguments})


def test_each_space_gets_its_recipe():
    plane, weighted = Space.of(6), parse_space("6, 5")
    assert find_set(16, plane, effort=0.1) == search_set(16, mpq(6), effort=0.1)
    assert find_set(16, plane, effort=0.1) != search_design(16, plane, effort=0.1)
    assert find_set(16, weighted, effort=0.1) == search_design(16, weighted, effort=0.1)


def test_a_new_recipe_needs_only_a_row():
    limits, shares, answer = [], [], Witness((0, 1), 4, (1, 3), (1, 3))

    class Diagonal(Recipe):
        unit_budget = staticmethod(lambda n, space: 100 * n)

        def stages(self):
            yield Stage("half", limits.append, self.run.after(0.5))

        def finalists(self):
            return Finalists(Finalist.exactly(answer, mpq(1)))

    table = (Heuristic(lambda space: space.smoothness == 3, lambda: Diagonal), *HEURISTICS)
    assert find_set(2, Space.of(1, 2, 3), effort=3, progress=shares.append, heuristics=table) is answer
    assert (limits, shares) == ([300], [1])
    with pytest.raises(TorusError, match="no heuristic serves gamma = 1 in dimension 3"):
        find_set(2, Space.of(1, 3), heuristics=table[:1])


def modules_loaded_by(call):
    script = (
        "import sys; from gmpy2 import mpq; from torusqmc.model.space import Space;"
        "from torusqmc.heuristics.classes import *; from torusqmc.heuristics.driver import find_set;"
        "from torusqmc.heuristics.lattices.plane import good_lattice;"
        f"{call}; print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    return {name.removeprefix("torusqmc.heuristics.") for name in loaded}


def test_shipped_classes_large_lattices_and_the_line_need_no_numba():
    call = "best_among([(0, 2, 4, 1, 3)], mpq(1)); good_lattice(2000); find_set(5, Space.of(1, 1))"
    assert "numba" not in modules_loaded_by(call)


@pytest.mark.parametrize(
    ("call", "own"),
    [
        ("find_set(5, Space.of(1), effort=0)", {"moves.rank_swaps", "polish.projected"}),
        ("find_set(5, Space.of(1, 3), effort=0)", {"moves.walker", "polish.landscape"}),
        ("good_classes(5, effort=0)", {"moves.rank_swaps"}),
        ("polish_classes([range(5)], mpq(1))", {"polish.projected"}),
    ],
)
def test_a_call_loads_only_its_own_parts(call, own):
    parts = {"moves.rank_swaps", "moves.walker", "polish.projected", "polish.landscape"}
    assert modules_loaded_by(call) & parts == own
