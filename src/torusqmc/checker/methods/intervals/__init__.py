"""Interval certificates (docs/theory/intervals.md), which rest on a search of `plane` or `wide`."""
