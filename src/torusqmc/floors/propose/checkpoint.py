"""Keep the newest point of a long solve in the cache, so that an interrupted floor goes on from there.

A point only proposes, so a wrong one could cost time or a low bound, and no more.
"""

import logging
import time
from contextlib import suppress
from zipfile import BadZipFile

import numpy as np

from torusqmc.errors import TorusError
from torusqmc.files import FORMAT_VERSION, atomic_path, cache_root, digest_of
from torusqmc.floors.propose.interior_point import Point, Programme

_log = logging.getLogger(__name__)
SECONDS_BETWEEN_SAVES = 30


class Checkpoint:
    """The file of one programme."""

    def __init__(self, programme: Programme) -> None:
        name = digest_of(programme.gain.tobytes() + programme.limits.tobytes())[:20]
        self.path = cache_root() / "floors" / f"{name}.npz"
        self.last_saved = time.monotonic()

    def saved_or(self, start: Point) -> Point:
        """Return the saved point, if there is one and it is whole."""
        with suppress(OSError, ValueError, KeyError, EOFError, BadZipFile), np.load(self.path) as stored:
            saved = Point(*(stored[name] for name in Point._fields))
            fits = all(ours.shape == theirs.shape for ours, theirs in zip(start, saved, strict=True))
            if fits and stored["version"] == FORMAT_VERSION:
                _log.info("going on from where an interrupted solve stopped")
                return saved
        return start

    def save(self, point: Point) -> None:
        if time.monotonic() - self.last_saved >= SECONDS_BETWEEN_SAVES:
            with suppress(TorusError), atomic_path(self.path) as temporary:  # the solve needs no cache
                np.savez(temporary, version=FORMAT_VERSION, **point._asdict())
            self.last_saved = time.monotonic()

    def remove(self) -> None:
        with suppress(OSError):
            self.path.unlink()
