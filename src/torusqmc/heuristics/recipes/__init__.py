"""Which parts a search uses, in which order, and with what share of its work."""
