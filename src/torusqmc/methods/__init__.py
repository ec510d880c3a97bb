"""The methods of proof, a folder each. `table` lists them, and `method` says what one is."""
