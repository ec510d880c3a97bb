"""Provably optimal quasi-Monte Carlo point sets on the 2-torus."""
