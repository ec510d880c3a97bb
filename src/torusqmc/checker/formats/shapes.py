"""The `format` check on values. A shape refuses a JSON value, or returns it with its Python type."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic, Protocol, TypeVar

from ..refusal import Refusal
from .limits import MAX_NUMBER_LENGTH

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)

Permutation = tuple[int, ...]


class Shape(Protocol[T_co]):
    """What a value must look like."""

    def read(self, value: object, name: str) -> T_co:
        """Return the value, or refuse it under its name."""


@dataclass(frozen=True)
class OfType(Generic[T]):
    """Any value of exactly this type. So `true` is no integer."""

    kind: type[T]
    plural: str

    def read(self, value: object, name: str) -> T:
        if not isinstance(value, self.kind) or type(value) is not self.kind:
            raise Refusal("format", f"{name} takes only {self.plural}")
        return value


INTEGER = OfType(int, "integers")
BOOLEAN = OfType(bool, "booleans")
TEXT = OfType(str, "strings")
LIST: OfType[list[object]] = OfType(list, "lists")
OBJECT: OfType[dict[str, object]] = OfType(dict, "objects")


@dataclass(frozen=True)
class Exactly(Generic[T]):
    """One value, with its type."""

    expected: T

    def read(self, value: object, name: str) -> T:
        if type(value) is not type(self.expected) or value != self.expected:
            raise Refusal("format", f"{name} should be {json.dumps(self.expected)}")
        return self.expected


NULL = Exactly(None)
FALSE = Exactly(False)
EMPTY_LIST: Exactly[list[object]] = Exactly([])


@dataclass(frozen=True)
class Between:
    """An integer from `low` to `high`, both included."""

    low: int
    high: int

    def read(self, value: object, name: str) -> int:
        number = INTEGER.read(value, name)
        if not self.low <= number <= self.high:
            raise Refusal("format", f"{name} is under {self.low} or past the limit of {self.high}")
        return number


@dataclass(frozen=True)
class OneOf:
    """One of a few words."""

    words: tuple[str, ...]

    def read(self, value: object, name: str) -> str:
        word = TEXT.read(value, name)
        if word not in self.words:
            raise Refusal("format", f"{name} should be one of {', '.join(sorted(self.words))}")
        return word


@dataclass(frozen=True)
class NumberInText:
    """A string that spells a number, which is read exactly."""

    kind: str
    pattern: str

    def read(self, value: object, name: str) -> Fraction:
        if type(value) is str:
            check_length(value)
            if re.fullmatch(self.pattern, value):
                return Fraction(value)
        raise Refusal("format", f"{name} is not a {self.kind}")


RATIONAL = NumberInText("rational", r"-?[0-9]+(/[1-9][0-9]*)?")
DECIMAL = NumberInText("decimal", r"-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]{1,3})?")


@dataclass(frozen=True)
class NullOr(Generic[T]):
    """Null, or a value of another shape."""

    other: Shape[T]

    def read(self, value: object, name: str) -> T | None:
        if value is None:
            return None
        return self.other.read(value, name)


@dataclass(frozen=True)
class ListOf(Generic[T]):
    """A list whose entries have one shape."""

    entry: Shape[T]
    length: int | None = None
    max_length: int | None = None

    def read(self, value: object, name: str) -> tuple[T, ...]:
        entries = LIST.read(value, name)
        if self.length is not None and len(entries) != self.length:
            raise Refusal("format", f"{name} should have {self.length} entries")
        if self.max_length is not None and len(entries) > self.max_length:
            raise Refusal("format", f"{name} is past the limit of {self.max_length} entries")
        return tuple([self.entry.read(entry, name) for entry in entries])


@dataclass(frozen=True)
class Integers:
    """A list of `length` integers. Tables hold millions, so this is quicker than `ListOf`."""

    length: int

    def read(self, value: object, name: str) -> tuple[int, ...]:
        if type(value) is list and len(value) == self.length and set(map(type, value)) == {int}:
            return tuple(value)
        return ListOf(INTEGER, length=self.length).read(value, name)  # this names the fault


@dataclass(frozen=True)
class PermutationOf:
    """A permutation σ of 0 … N−1 with σ₀ = 0. In dimension d it is d − 1 of them, one after the other."""

    n: int
    dimension: int = 2

    def read(self, value: object, name: str) -> Permutation:
        sigma = Integers((self.dimension - 1) * self.n).read(value, name)
        for ranks in split_axes(sigma, self.n):
            if ranks[0] != 0 or sorted(ranks) != list(range(self.n)):
                raise Refusal("format", "not a permutation that starts at 0")
        return sigma


def split_axes(sigma: Permutation, n: int) -> list[Permutation]:
    """Return a cell's ranks on each axis but the first."""
    return [sigma[start : start + n] for start in range(0, len(sigma), n)]


@dataclass(frozen=True)
class Fields:
    """A JSON object. A value leaves it only through a shape, so no claim rests on an unchecked key."""

    values: dict[str, object]

    def get(self, key: str, shape: Shape[T]) -> T:
        """Return the value of a key that must be present."""
        if key not in self.values:
            raise Refusal("format", f"{key!r} is missing")
        return shape.read(self.values[key], key)


def check_no_optima(fields: Fields) -> None:
    """Refuse the key `optima` where no check reads it, as a reader might take it for checked."""
    if "optima" in fields.values:
        raise Refusal("format", "only a design that is proved has the key optima")


def read_fields(value: object, name: str) -> Fields:
    """Refuse a value that is no object."""
    return Fields(OBJECT.read(value, name))


def check_length(number: str) -> None:
    """Refuse a number so long that arithmetic on it might not end."""
    if len(number) > MAX_NUMBER_LENGTH:
        raise Refusal("format", "a number is past the limit of 2,000 characters")


def spell(sigma: Sequence[int]) -> str:
    """Write a permutation or a prefix as messages and the summary do."""
    return " ".join(map(str, sigma))


def spell_axes(sigma: Permutation, n: int) -> str:
    """Write a cell of any dimension as theorems and the summary do."""
    return " / ".join(map(spell, split_axes(sigma, n)))
