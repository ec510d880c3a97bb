"""The integer search for every class of the plane with a low grid energy, which several methods run."""
