"""Search on the spot for a set that does not ship, with a progress bar and a cache."""

from contextlib import suppress
from functools import cache
from pathlib import Path

from gmpy2 import mpq
from tqdm import tqdm

from torusqmc.discrepancy.energy import exact_energy
from torusqmc.errors import TorusError
from torusqmc.files import cache_root, digest_of, read_document, write_document
from torusqmc.heuristics.driver import find_set
from torusqmc.model.grid import best_lattice, grid_energy
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness

_BAR = "{desc} {percentage:3.0f}%|{bar}| {remaining} left"


def searched_set(n: int, space: Space, seed: int, effort: float) -> Witness:
    """Return what the heuristic finds. Only the set is cached: its error is always computed afresh."""
    request = {"n": n, **space.to_document(), "seed": seed, "effort": effort, "code": _code_digest()}
    path = cache_root() / "sets" / f"n{n:03d}-{digest_of(repr(request).encode())[:20]}.json"
    with suppress(TorusError, KeyError, TypeError):
        stored = read_document(path, "searched-set", **request)
        cached = Witness.from_document(stored["set"])
        whole = stored["sha256"] == _seal(cached) and (cached.n, cached.dimension) == (n, space.dimension)
        if whole and cached.in_cell() and (not space.is_plane or _beats_lattices(cached, mpq(space.gamma))):
            return cached

    with tqdm(desc=f"searching for {n} points", total=1, bar_format=_BAR, disable=None, leave=False) as bar:
        found = find_set(n, space, seed=seed, effort=effort, progress=lambda done: bar.update(done - bar.n))
    with suppress(TorusError):  # without a cache the next call only takes longer
        write_document(path, "searched-set", request | {"set": found.to_document(), "sha256": _seal(found)})
    return found


def _beats_lattices(witness: Witness, gamma: mpq) -> bool:
    return bool(exact_energy(witness, gamma) <= grid_energy(best_lattice(witness.n)))


def _seal(witness: Witness) -> str:
    return digest_of(repr(witness.to_document()).encode())


@cache
def _code_digest() -> str:
    """A set that another version of the heuristic found is not this one's answer."""
    sources = sorted((Path(__file__).parents[1] / "heuristics").rglob("*.py"))
    return digest_of(b"".join(source.read_bytes() for source in sources))
