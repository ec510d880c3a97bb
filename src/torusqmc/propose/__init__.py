"""Floating point that proposes floors, permutations and witnesses. No claim rests on it."""
