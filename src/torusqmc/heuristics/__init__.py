"""Seeded searches for a good set (docs/theory/best-known.md). Nothing that they return is proved.

`driver.find_set` looks up the recipe of a space in `table.py`, performs its stages on one `Run`, and
finishes. A recipe is put together from `lattices/`, `starts/`, `moves/`, `polish/` and `stages/`.
Numba is loaded only with a recipe, so no module at this level imports it.
"""
