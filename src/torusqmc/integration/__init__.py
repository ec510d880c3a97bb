"""`integrate`: randomly shifted copies of a good set, with a confidence bound on their error."""
