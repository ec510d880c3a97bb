"""The count of work, and the loop over stages."""

from torusqmc.heuristics.run import Run, Stage


def test_a_stage_takes_its_share_of_what_the_last_one_left():
    run, limits = Run(0, 1000), []

    def explore(limit):
        limits.append(limit)
        run.spend(100)

    run.perform(Stage("some work", explore, run.after(0.5)) for _ in range(3))
    assert limits == [500, 550, 600]


def test_a_nested_run_shares_the_generator_and_the_bill_but_not_the_pool():
    shares, alone = [], Run(5, 0)
    outer = Run(5, 10**9, progress=shares.append)
    outer.spend(10**8)
    inner = outer.nested(10**8)
    inner.spend(4 * 10**8)
    assert (inner.spent, outer.spent, shares) == (4 * 10**8, 5 * 10**8, [0.1, 0.5])
    assert [inner.below(1000), outer.below(1000)] == [alone.below(1000), alone.below(1000)]
    assert inner.pool is not outer.pool
