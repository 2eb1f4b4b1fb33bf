"""Names that differ, and that a person would take for the same.

>>> alike_note(["1", "2", "2.0"])
["names that look alike, as '2' and '2.0', are kept apart"]
"""

import re
import reprlib
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

MAX_COMPARED = 100_000  # names that are not plain numbers; of a longer list, only the first

_NUMBER = re.compile(r"[-+]?(?:\d{1,25}\.?\d{0,25})(?:e[-+]?\d{1,2})?", re.ASCII)
_UNSEEN = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")


def alike_note(names: Sequence[Any]) -> list[str]:
    """For the first two such names. They may be strings, or in Python strings and numbers."""
    words = [n for n in names if type(n) is str and not (n.isdigit() and n[0] != "0")]
    if not words and len(set(map(type, names))) < 2:
        return []
    seen: dict[str, Any] = {}
    for name in words[:MAX_COMPARED]:
        other = seen.setdefault(_essence(name), name)
        if other != name and len(name) > 1:
            return _note(other, name)
    for name in names if len(words) < len(names) else ():
        if type(name) in (int, float) or (type(name) is str and name.isdigit()):
            other = seen.setdefault(str(name).removesuffix(".0"), name)
            if other != name:
                return _note(*sorted((name, other), key=lambda n: len(repr(n))))
    return []


def _essence(name: str) -> str:
    if not name.isascii():
        name = _UNSEEN.sub("", unicodedata.normalize("NFKC", name))
    name = " ".join(name.casefold().split()).rstrip(".")
    return f"{Decimal(name).normalize():f}" if _NUMBER.fullmatch(name) and len(name) < 28 else name


def _note(first: Any, second: Any) -> list[str]:
    pair = f"{reprlib.repr(first)} and {reprlib.repr(second)}"
    return [f"names that look alike, as {pair}, are kept apart"]
