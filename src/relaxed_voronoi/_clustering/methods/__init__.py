"""The orders and magnitudes that make each of the paper's methods."""
