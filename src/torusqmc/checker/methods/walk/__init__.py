"""The search of the plane. `plane`, `wide` and the intervals prove with it, and `cube` lists with it."""
