"""The heuristic for any space (docs/designs.md). Its entry point is `search.search_design`."""
