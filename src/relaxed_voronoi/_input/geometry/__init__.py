"""Lines, points and reference systems."""
