"""The best sets that a search has met."""

from collections.abc import Callable, Collection, Hashable, Iterable
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple

ENERGY = attrgetter("energy")


class Ranking(NamedTuple):
    """How a recipe compares its sets. By default only the one of the least energy matters."""

    size: int = 1  # how many leaders the pool must not lose
    name: Callable[[Any], Hashable] = ENERGY  # sets of one name count as one
    orders: tuple[Callable[[Any], Any], ...] = (ENERGY,)  # keys to sort by; the first decides the best

    def distinct(self, sets: Iterable[Any]) -> Collection[Any]:
        """Return one set of each name."""
        return {self.name(found): found for found in sets}.values()

    def leaders(self, distinct: Collection[Any], count: int) -> list[Any]:
        """Return up to `count` sets, taken in turn from the head of each order."""
        heads = (sorted(distinct, key=order)[:count] for order in self.orders)
        in_turn = chain.from_iterable(zip(*heads, strict=True))
        return list({id(found): found for found in in_turn}.values())[:count]


class Pool:
    """It holds the best set of each name, and drops all but the leaders when it has twice their number."""

    def __init__(self, ranking: Ranking) -> None:
        self.ranking = ranking
        self.best: Any = None
        self._by_name: dict[Hashable, Any] = {}

    def add(self, found: Any) -> None:
        size, name_of, (order, *_) = self.ranking
        name = name_of(found)
        if name not in self._by_name or order(found) < order(self._by_name[name]):
            self._by_name[name] = found
        if self.best is None or order(found) < order(self.best):
            self.best = found
        if len(self._by_name) > 2 * size:
            self._by_name = {name_of(leader): leader for leader in self.leaders(size)}

    def leaders(self, count: int) -> list[Any]:
        return self.ranking.leaders(self._by_name.values(), count)
