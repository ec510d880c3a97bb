"""Whether a stored plan's search was wide enough for a candidate."""

from pathlib import Path

from gmpy2 import mpq

from torusqmc.files import Document, follow
from torusqmc.floors.floor import Floor
from torusqmc.floors.space_floor import SpaceFloor
from torusqmc.methods.cube.bounds import cube_kappa, cube_threshold
from torusqmc.methods.plane.threshold import check_search_serves, check_wide_enough, kappa


def served_kappa(plan: Document, results: Path, gamma: mpq, energy: mpq) -> mpq:
    """Return κ, or refuse unless the threshold and the screen kept every set up to `energy`."""
    n, path = plan["n"], follow(results, plan["floor"])
    searched, level = mpq(plan["threshold"]), plan["screen"] and mpq(plan["screen"]["level"])
    if "dimension" not in plan:
        floor = Floor.read(path, n)
        check_search_serves(floor, searched, level, gamma, energy)
        return kappa(floor, 1 / gamma, energy)
    cube_floor = SpaceFloor.read(path, n)
    check_wide_enough(n, cube_threshold(cube_floor, gamma, energy), searched, level, gamma, energy)
    return cube_kappa(cube_floor, gamma, energy)
