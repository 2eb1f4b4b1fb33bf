"""A hint to the processor, for compiled loops that know which memory they will read next.

On a graph too large for the cache, such loops otherwise spend most of their time waiting.
"""

import functools
from typing import Any

from numpy.typing import NDArray

from stripgraph_engine.runtime.compiled import Compiled


class _Hint(Compiled[[NDArray[Any], int], None]):
    @functools.cached_property
    def inner(self) -> Any:
        from llvmlite import ir
        from numba import extending, types

        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            array = context.make_array(signature.args[0])(context, builder, args[0])
            row = context.cast(builder, args[1], signature.args[1], types.intp)
            offset = builder.mul(row, builder.extract_value(array.strides, 0))
            pointer, word = ir.IntType(8).as_pointer(), ir.IntType(32)
            address = builder.gep(builder.bitcast(array.data, pointer), [offset])
            kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
            hint = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
            builder.call(hint, [address, word(0), word(3), word(1)])  # read, keep, data
            return context.get_dummy_value()

        return extending.intrinsic(lambda _, array, row: (types.void(array, row), emit))


@_Hint
def prefetch(array: NDArray[Any], row: int) -> None:
    """Start loading `array[row]` into the cache. It changes nothing, and any row is safe."""
