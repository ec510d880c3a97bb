"""The search's inner step, written in LLVM's vector types so that it cannot compile to a scalar loop."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

LANES = 32


@intrinsic
def step_and_test(_: Any, slopes: Any, source: Any, target: Any, steps: Any, start: Any, room: Any) -> Any:
    """Set slopes[target + c] = slopes[source + c] + steps[start + c] for c < LANES, in int32.

    The arrays are given by their addresses. Return the bit mask of the results that are at most `room`.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lane = ir.IntType(32)
        vector = ir.VectorType(lane, LANES)

        def address(array: int, offset: int) -> Any:
            data = builder.inttoptr(values[array], lane.as_pointer())
            return builder.bitcast(builder.gep(data, [values[offset]]), vector.as_pointer())

        result = builder.add(builder.load(address(0, 1), align=4), builder.load(address(3, 4), align=4))
        builder.store(result, address(0, 2), align=4)
        limit = builder.insert_element(vector(ir.Undefined), builder.trunc(values[5], lane), lane(0))
        passed = builder.icmp_signed("<=", result, builder.shuffle_vector(limit, limit, vector([0] * LANES)))
        return builder.zext(builder.bitcast(passed, ir.IntType(LANES)), ir.IntType(64))

    index = types.int64
    return index(types.uintp, index, index, types.uintp, index, index), generate


@intrinsic
def trailing_zeros(_: Any, mask: Any) -> Any:
    """Return the place of the lowest set bit, in one instruction."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.cttz(values[0], ir.IntType(1)(0))

    return types.int64(types.int64), generate
