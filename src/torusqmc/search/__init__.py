"""The integer search for every class of low grid energy."""
