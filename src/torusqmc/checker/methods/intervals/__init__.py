"""Interval certificates (docs/intervals.md), which rest on a search of `plane` or `wide`."""
