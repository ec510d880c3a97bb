"""The methods of proof. Each is a value in table.py, and only that file imports from its folder."""
