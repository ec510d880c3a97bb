"""What a user may say about a file that the file does not say itself."""

from dataclasses import dataclass

from torusqmc.errors import TorusError


@dataclass(frozen=True)
class Options:
    """The reading options of `score` and `plot`. None leaves a question to the file."""

    columns: str | None = None
    header: bool | None = None
    transpose: bool | None = None
    levels: int | bool = False  # the number of levels, or True to count them
    lattice: int | None = None  # the number of points

    def __post_init__(self) -> None:
        if self.levels and self.lattice is not None:
            raise TorusError("give --levels or --lattice, not both")
        if self.lattice is not None and self.lattice < 1:
            raise TorusError(f"--lattice needs at least 1 point, not {self.lattice}")
        if self.levels is not False and not 1 <= self.levels <= 2**52:
            raise TorusError(f"--levels needs a number of levels from 1 to 2^52, not {self.levels}")

    @property
    def integers(self) -> bool:
        """Return whether the file holds integers, and no coordinates."""
        return bool(self.levels or self.lattice)
