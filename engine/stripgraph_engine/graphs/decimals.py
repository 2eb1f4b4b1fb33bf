"""Exact decimal numbers in an array, so that 0.1 + 0.2 is 0.3."""

import math
import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from stripgraph_engine.graphs.family import Array

Number = int | float  # as results show a value

_ROOMY = 2**62  # int64 holds the sum of two such numbers
_FLOAT_DIGITS = 15  # a decimal of so many digits is the shortest form of the float nearest to it


@dataclass(frozen=True, eq=False)
class Decimals:
    """Number i is `units[i] / 10**places`. `units` is int64, or Python integers if they are huge.

    >>> tenths = Decimals.of([0.1, 0.2, 3])
    >>> tenths.units.tolist(), tenths.places, shown(exact_sum(tenths.units[:2]), tenths.places)
    ([1, 2, 30], 1, 0.3)
    """

    units: Array
    places: int = 0

    @staticmethod
    def of(values: Iterable[int | float | Decimal] | Array) -> "Decimals":
        """Finite numbers. A float stands for the shortest decimal that reads back as it."""
        if isinstance(values, np.ndarray):
            if values.dtype.kind == "i" and magnitude(values) < _ROOMY:
                return Decimals(values.astype(np.int64))
            if values.dtype == np.float64 and (short := _short_floats(values)) is not None:
                return short
            return _one_by_one(values.tolist())
        listed: list[Any] = list(values)
        kinds = set(map(type, listed))
        if kinds <= {int}:
            return Decimals(whole_numbers(listed))
        if kinds <= {int, float} and max(map(abs, listed)) < 10**_FLOAT_DIGITS:
            return Decimals.of(np.array(listed, np.float64))
        return _one_by_one(listed)

    def __len__(self) -> int:
        return len(self.units)

    def take(self, rows: Array) -> "Decimals":
        return Decimals(self.units[rows], self.places)

    def in_places(self, places: int) -> Array:
        """The units that the same numbers have with at least as many `places`."""
        factor = 10 ** (places - self.places)
        return self.units if factor == 1 else widened(self.units, factor) * factor

    def tolist(self) -> list[Number]:
        """The numbers as results show them."""
        units = self.units.tolist()
        return [shown(unit, self.places) for unit in units] if self.places else units


def shown(units: int, places: int, upwards: bool = False) -> Number:
    """An integer if the number is whole, and else the nearest float; for a bound, none below it."""
    whole, rest = divmod(units, 10**places)
    if not rest:
        return whole
    nearest = units / 10**places
    if upwards and Fraction(repr(nearest)) * 10**places < units:
        return math.nextafter(nearest, math.inf)
    return nearest


def whole_numbers(values: list[int]) -> Array:
    """int64 if that leaves room to add two of them, and else Python integers."""
    return np.array(values, np.int64 if max(map(abs, values), default=0) < _ROOMY else object)


def magnitude(units: Array) -> int:
    """The largest absolute value."""
    return max(int(units.max(initial=0)), -int(units.min(initial=0)))


def widened(units: Array, terms: int) -> Array:
    """The same integers, in a type that cannot overflow in a sum of `terms` of them."""
    return units if max(magnitude(units), 1) * terms < _ROOMY else units.astype(object)


def exact_sum(units: Array) -> int:
    return int(widened(units, len(units)).sum())


def _short_floats(values: Array) -> Decimals | None:
    """The common case at numpy's speed: a few places serve all the numbers."""
    largest = float(np.abs(values).max(initial=0))
    for places in range(_FLOAT_DIGITS + 1):
        if largest * 10**places >= 10**_FLOAT_DIGITS:
            break
        units = np.rint(values * 10**places)
        if np.array_equal(units / 10**places, values):
            return Decimals(units.astype(np.int64), places)
    return None


def _one_by_one(values: list[int | float | Decimal]) -> Decimals:
    ratios = [
        (int(value), 1)
        if isinstance(value, numbers.Integral)
        else Decimal(str(value)).as_integer_ratio()
        for value in values
    ]
    common, places = math.lcm(*{below for _, below in ratios}), 0
    while 10**places % common:
        places += 1
    scale = 10**places
    return Decimals(whole_numbers([above * (scale // below) for above, below in ratios]), places)
