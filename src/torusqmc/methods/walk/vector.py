"""The search's inner steps, written in LLVM's vector types so that they cannot compile to scalar loops."""

from collections.abc import Callable
from functools import reduce
from typing import Any

from llvmlite import ir
from numba import carray, types
from numba.extending import intrinsic, register_jitable

LANE_COUNTS = 32, 40, 48, 56
_LANE, _MASK = ir.IntType(32), ir.IntType(64)
_REGISTER = 8  # lanes


@intrinsic
def any_within(_: Any, lanes: Any, slopes: Any, steps: Any, room: Any) -> Any:
    """Tell whether slopes[c] + steps[c] ≤ `room` for some c < `lanes`.

    Here and below, the rows are int32 and given by their addresses, and `lanes` is one of LANE_COUNTS.
    """

    def emit(builder: Any, count: int, slopes: Any, steps: Any, room: Any) -> Any:
        def lesser(left: Any, right: Any) -> Any:
            return builder.select(builder.icmp_signed("<", left, right), left, right)

        sums = [_sum(builder, _REGISTER, index, slopes, steps) for index in range(count // _REGISTER)]
        return _mask_within(builder, reduce(lesser, sums), room)

    return types.int64(*[types.int64] * 4), _for_each_count(emit)


@intrinsic
def step_and_test(_: Any, lanes: Any, slopes: Any, steps: Any, room: Any, target: Any) -> Any:
    """Set target[c] = slopes[c] + steps[c] for c < `lanes`. Return the mask of those at most `room`."""

    def emit(builder: Any, count: int, slopes: Any, steps: Any, room: Any, target: Any) -> Any:
        total = _sum(builder, count, 0, slopes, steps)
        builder.store(total, builder.inttoptr(target, total.type.as_pointer()), align=4)
        return _mask_within(builder, total, room)

    return types.int64(*[types.int64] * 5), _for_each_count(emit)


def _for_each_count(emit: Callable[..., Any]) -> Callable[..., Any]:
    """Return a generator of straight code for each of LANE_COUNTS, chosen by the first argument."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        done, cases = builder.append_basic_block(), [builder.append_basic_block() for _ in LANE_COUNTS]
        switch = builder.switch(values[0], cases[0])
        with builder.goto_block(done):
            result = builder.phi(_MASK)
        for count, case in zip(LANE_COUNTS, cases, strict=True):
            switch.add_case(count, case)
            builder.position_at_end(case)
            result.add_incoming(emit(builder, count, *values[1:]), case)
            builder.branch(done)
        builder.position_at_end(done)
        return result

    return generate


def _sum(builder: Any, lanes: int, index: int, *rows: Any) -> Any:
    """Add two rows' vectors number `index`, of `lanes` lanes each."""
    pointer = ir.VectorType(_LANE, lanes).as_pointer()
    places = [builder.gep(builder.inttoptr(row, pointer), [_LANE(index)]) for row in rows]
    return builder.add(*(builder.load(place, align=4) for place in places))


def _mask_within(builder: Any, vector: Any, room: Any) -> Any:
    kind = vector.type
    limit = builder.insert_element(kind(ir.Undefined), builder.trunc(room, _LANE), _LANE(0))
    passed = builder.icmp_signed("<=", vector, builder.shuffle_vector(limit, limit, kind([0] * kind.count)))
    return builder.zext(builder.bitcast(passed, ir.IntType(kind.count)), _MASK)


@intrinsic
def trailing_zeros(_: Any, mask: Any) -> Any:
    """Return the place of the lowest set bit, in one instruction."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.cttz(values[0], ir.IntType(1)(0))

    return types.int64(types.int64), generate


@intrinsic
def count_ones(_: Any, mask: Any) -> Any:
    """Return the number of set bits, in one instruction."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.ctpop(values[0])

    return types.int64(types.int64), generate


@register_jitable
def unowned(array: Any) -> Any:
    """Return a view that is passed on without atomic reference counts. Python must hold the array."""
    return carray(_pointer(array.ctypes.data), array.shape, array.dtype)


@intrinsic
def _pointer(_: Any, address: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.inttoptr(values[0], context.get_value_type(types.voidptr))

    return types.voidptr(types.uintp), generate
