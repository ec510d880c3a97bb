"""The sets from which a search sets out."""
