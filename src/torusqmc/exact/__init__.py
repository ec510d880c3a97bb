"""The arithmetic that decides: integers and rationals, rounded in the safe direction."""
