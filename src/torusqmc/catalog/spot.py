"""Search on the spot for a set that does not ship, with a progress bar and a cache."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from gmpy2 import mpq
from tqdm import tqdm

from torusqmc.discrepancy.energy import exact_energy
from torusqmc.discrepancy.lattice import Lattice
from torusqmc.errors import TorusError
from torusqmc.files import Document, atomic_path, cache_root, digest_of, document_text, read_document
from torusqmc.heuristics.driver import find_set
from torusqmc.heuristics.lattices.components import search_lattice
from torusqmc.heuristics.run import Progress
from torusqmc.model.design import Design, candidate_from
from torusqmc.model.grid import best_lattice, grid_energy
from torusqmc.model.space import Space
from torusqmc.model.witness import Witness
from torusqmc.stored.fields import if_present

_BAR = "{desc} {percentage:3.0f}%|{bar}| {remaining} left"


def searched_set(n: int, space: Space, seed: int, effort: float, given: Design | None = None) -> Witness:
    """Return what the heuristic finds. Only the set is cached: its error is always computed afresh."""
    request, path = _request(
        n, space, seed=seed, effort=effort, **if_present(given=given and _seal(given.to_document()))
    )
    with suppress(TorusError, KeyError, TypeError):
        stored = read_document(path, "searched-set", **request)
        cached = candidate_from(stored["set"])
        whole = stored["sha256"] == _seal(cached.to_document()) and (cached.n, cached.dimension) == (
            n,
            space.dimension,
        )
        is_free = space.is_plane and not given
        if whole and cached.in_cell() and (not is_free or _beats_lattices(cached, mpq(space.gamma))):
            return cached

    with _progress(f"searching for {n} points", delay=0) as progress:
        found = find_set(n, space, seed=seed, effort=effort, given=given, progress=progress)
    _keep(path, "searched-set", request, "set", found.to_document())
    return found


@lru_cache(maxsize=16)
def searched_lattice(
    n: int, space: Space, *, starts: int, embedded: bool = False, around: Lattice | None = None
) -> Lattice:
    """Return what the component-by-component search finds. Again only the generators are cached."""
    request, path = _request(
        n, space, starts=starts, embedded=embedded, around=around and list(around.generators)
    )
    with suppress(TorusError, KeyError, TypeError):
        stored = read_document(path, "searched-lattice", **request)
        if stored["sha256"] == _seal(stored["generators"]) and len(stored["generators"]) == space.dimension:
            return Lattice(n, tuple(stored["generators"]))

    with _progress(f"searching for a lattice of {n} points", delay=0.5) as progress:
        found = search_lattice(n, space, starts=starts, embedded=embedded, around=around, progress=progress)
    _keep(path, "searched-lattice", request, "generators", list(found.generators))
    return found


def _request(n: int, space: Space, **options: Any) -> tuple[Document, Path]:
    request = {"n": n, **space.to_document(), **options, "code": _code_digest()}
    return request, cache_root() / "sets" / f"n{n:03d}-{digest_of(repr(request).encode())[:20]}.json"


@contextmanager
def _progress(words: str, *, delay: float) -> Iterator[Progress]:
    with tqdm(desc=words, total=1, bar_format=_BAR, disable=None, leave=False, delay=delay) as bar:
        yield lambda done: bar.update(done - bar.n)


def _keep(path: Path, kind: str, request: Document, key: str, found: object) -> None:
    # Without a cache the next call only takes longer. A sync can outlast a quick search.
    with suppress(TorusError), atomic_path(path, sync=False) as temporary:
        temporary.write_text(
            document_text(kind, request | {key: found, "sha256": _seal(found)}), encoding="utf-8"
        )


def _beats_lattices(witness: Witness, gamma: mpq) -> bool:
    return bool(exact_energy(witness, gamma) <= grid_energy(best_lattice(witness.n)))


def _seal(found: object) -> str:
    return digest_of(repr(found).encode())


@cache
def _code_digest() -> str:
    """A set that another version of the heuristic found is not this one's answer."""
    sources = sorted((Path(__file__).parents[1] / "heuristics").rglob("*.py"))
    return digest_of(b"".join(source.read_bytes() for source in sources))
