"""What the methods that search cells have in common."""
