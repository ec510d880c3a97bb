"""Numbers are shortened in the safe direction."""

from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from torusqmc.wording import root_down, root_up, round_up, rounded_root


@given(st.fractions(Fraction(1, 10**12), 100))
def test_shortened_bounds_stay_bounds_and_stay_close(square):
    low, high = Fraction(root_down(square)), Fraction(root_up(square))
    assert low**2 <= square <= high**2
    assert high - low <= low / 10**5
    assert square <= Fraction(round_up(square, 3)) <= square * Fraction(101, 100)


def test_roots_round_to_the_nearest_of_six_digits():
    for root, rounded in [("0.12345649", "0.123456"), ("0.12345651", "0.123457"), ("0.056846", "0.0568460")]:
        assert str(rounded_root(Fraction(root) ** 2, Fraction(root) ** 2)) == rounded
