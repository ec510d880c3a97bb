"""Good lattices. They need neither a polish nor the points themselves, so they also serve on their own."""
