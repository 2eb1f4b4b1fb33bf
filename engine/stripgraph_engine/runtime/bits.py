"""Two operations on the bits of a word, which compiled loops get as single instructions."""

import functools
from typing import Any

from stripgraph_engine.runtime.compiled import Compiled


class _Instruction(Compiled[[int], int]):
    digest = 0  # nothing of the body is compiled

    @functools.cached_property
    def inner(self) -> Any:
        from llvmlite import ir
        from numba import extending, types

        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            if self is bit_count:
                return builder.ctpop(args[0])
            return builder.cttz(args[0], ir.IntType(1)(0))

        return extending.intrinsic(lambda _, word: (types.int64(types.int64), emit))


@_Instruction
def bit_count(word: int) -> int:
    """How many bits are set in a word that is not negative."""
    return bin(word).count("1")


@_Instruction
def lowest_bit(word: int) -> int:
    """The position of the lowest bit that is set in a positive word."""
    return int(word & -word).bit_length() - 1
