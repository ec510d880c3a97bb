"""The steps from one set to another."""
