"""The position of the lowest bit of a word, which is one instruction in a compiled loop."""

import functools
from typing import Any

from stripgraph_engine.runtime.compiled import Compiled


class _Instruction(Compiled[[int], int]):
    @functools.cached_property
    def inner(self) -> Any:
        from numba import extending, types

        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            is_never_zero = context.get_constant(types.boolean, True)
            return builder.cttz(args[0], is_never_zero)

        return extending.intrinsic(lambda _, word: (types.int64(types.int64), emit))


@_Instruction
def trailing_zeros(word: int) -> int:
    """The number of zeros below the lowest bit of a word, which must not be 0."""
    return int(word & -word).bit_length() - 1
