"""Plain arguments: counts, ids, seconds, and one value or many."""

import math
import numbers
from collections.abc import Iterable
from typing import Any

from stripgraph_engine.errors import InvalidInput

MAX_COUNT = 2**31 - 1


def check_count(what: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InvalidInput(f"{what} must be a whole number, not {value!r}")
    if not 0 <= int(value) <= MAX_COUNT:
        raise InvalidInput(f"{what} must be from 0 to {MAX_COUNT:,}, not {value}")
    return int(value)


def several(values: Any) -> list[Any]:
    """A list, from an argument that may be one value or many."""
    is_many = isinstance(values, Iterable) and not isinstance(values, str)
    return list(values) if is_many else [values]


def check_time_limit(value: object) -> float | None:
    """Seconds, or None for no limit, which None, 0 and infinity all ask for."""
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not float(value) >= 0:
        raise InvalidInput(f"the time limit must be 0 (none) or more seconds, not {value!r}")
    return float(value) if 0 < float(value) < math.inf else None
