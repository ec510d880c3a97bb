"""What the rest speaks of: the space, its kernel and symmetries, and a set with rational coordinates."""
