"""The one step from a table, whatever its format was, to points. It starts in `points.interpret`."""
