"""Seeded searches for a good set. Nothing that they return is proved."""
