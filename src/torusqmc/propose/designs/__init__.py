"""The path under which `search_design` was first documented."""
