"""What the words of a header say about its columns."""

import re

_PAIRS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("source", "destination"),
    ("source", "dest"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("start", "end"),
    ("tail", "head"),
    ("parent", "child"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
)
_NUMBERED = re.compile(r"(node|vertex|id|nodeid|name|protein|gene|user|person|character)([1a])")
_NOT_VERTICES = re.compile(
    r"|unnamed0|(?:edge|row|link)?(?:id|index|no|nr|number|key|label|type|kind|weight)|value|count"
    r"|score|cost|length|distance|capacity|time|timestamp|date|year|relation|relationship"
    r"|interaction|directed|colou?r|notes?|comments?|remarks?|description|w"
)


def plain(heading: str) -> str:
    """A heading without letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", heading[:200].casefold())


def named_ends(cells: list[str]) -> tuple[int, int] | None:
    """The columns that a header calls source and target, or the like, if it is such a header."""
    names = [plain(cell) for cell in cells[:200]]
    numbered = [found for name in names if (found := _NUMBERED.fullmatch(name))]
    pairs = [(found[0], found[1] + ("2" if found[2] == "1" else "b")) for found in numbered]
    for suffix in ("", "id", "node", "nodeid", "vertex", "name"):
        for first, second in (*_PAIRS, *pairs):
            if names.count(first + suffix) == 1 == names.count(second + suffix):
                return names.index(first + suffix), names.index(second + suffix)
    return None


def possible_ends(cells: list[str]) -> list[int]:
    """The columns of a header that are not plainly a weight, a type, a row number or the like."""
    names = [plain(cell) for cell in cells]
    columns = [i for i, name in enumerate(names) if not _NOT_VERTICES.fullmatch(name)]
    for pattern in (r"from|to(?!tal)|source|target", r"(?=.*[12]$)", r"[uv]$", r"[ij]$"):
        pair = [i for i in columns if re.match(pattern, names[i])]
        if len(pair) == 2:
            return pair
    return columns
