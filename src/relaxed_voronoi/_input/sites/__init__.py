"""Terminals, by name or by where they stand."""
