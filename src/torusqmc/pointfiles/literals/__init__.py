"""Text whose numbers stand in brackets, as in the array literals of any language."""
