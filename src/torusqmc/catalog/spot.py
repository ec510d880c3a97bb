"""Search on the spot for a set that does not ship, with a progress bar and a cache."""

from contextlib import suppress
from functools import cache
from pathlib import Path

from gmpy2 import mpq
from tqdm import tqdm

from torusqmc.errors import TorusError
from torusqmc.exact.energy import exact_energy
from torusqmc.exact.grid import best_lattice, grid_energy
from torusqmc.exact.witness import Witness
from torusqmc.files import cache_root, digest_of, read_document, write_document

_BAR = "{desc} {percentage:3.0f}%|{bar}| {remaining} left"


def searched_set(n: int, gamma: mpq, seed: int, effort: float) -> Witness:
    """Return what the heuristic finds. Only the set is cached: its error is always computed afresh."""
    request = {"n": n, "gamma": str(gamma), "seed": seed, "effort": effort, "code": _code_digest()}
    path = cache_root() / "sets" / f"n{n:03d}-{digest_of(repr(request).encode())[:20]}.json"
    with suppress(TorusError, KeyError, TypeError):
        stored = read_document(path, "searched-set", **request)
        cached = Witness.from_document(stored["set"])
        whole = stored["sha256"] == _seal(cached) and len(cached.permutation) == n and cached.in_cell()
        if whole and exact_energy(cached, gamma) <= grid_energy(best_lattice(n)):
            return cached

    from torusqmc.propose.search import search_set  # it loads Numba

    with tqdm(desc=f"searching for {n} points", total=1, bar_format=_BAR, disable=None, leave=False) as bar:
        found = search_set(n, gamma, seed=seed, effort=effort, progress=lambda done: bar.update(done - bar.n))
    with suppress(TorusError):  # without a cache the next call only takes longer
        write_document(path, "searched-set", request | {"set": found.to_document(), "sha256": _seal(found)})
    return found


def _seal(witness: Witness) -> str:
    return digest_of(repr(witness.to_document()).encode())


@cache
def _code_digest() -> str:
    """A set that another version of the heuristic found is not this one's answer."""
    sources = sorted((Path(__file__).parents[1] / "propose").glob("*.py"))
    return digest_of(b"".join(source.read_bytes() for source in sources))
