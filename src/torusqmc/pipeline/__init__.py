"""The workflow's plumbing. The library imports none of it."""
