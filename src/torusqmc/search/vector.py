"""The search's inner step, written in LLVM's vector types so that it cannot compile to a scalar loop."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

LANES = 32


@intrinsic
def step_and_test(
    typing_context: Any, slopes: Any, source: Any, target: Any, gram: Any, row: Any, factor: Any, room: Any
) -> Any:
    """Set slopes[target + c] = slopes[source + c] + factor·gram[row + c] for c < LANES, in int32.

    Return the bit mask of the results that are at most `room`. Offsets are into the flattened arrays.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lane = ir.IntType(32)
        vector = ir.VectorType(lane, LANES)

        def address(array: int, offset: int) -> Any:
            data = context.make_array(signature.args[array])(context, builder, values[array]).data
            return builder.bitcast(builder.gep(data, [values[offset]]), vector.as_pointer())

        def repeated(scalar: int) -> Any:
            first = builder.insert_element(vector(ir.Undefined), builder.trunc(values[scalar], lane), lane(0))
            return builder.shuffle_vector(first, first, vector([0] * LANES))

        change = builder.mul(builder.load(address(3, 4), align=4), repeated(5))
        result = builder.add(builder.load(address(0, 1), align=4), change)
        builder.store(result, address(0, 2), align=4)
        passed = builder.bitcast(builder.icmp_signed("<=", result, repeated(6)), ir.IntType(LANES))
        return builder.zext(passed, ir.IntType(64))

    index = types.int64
    return index(slopes, index, index, gram, index, index, index), generate
