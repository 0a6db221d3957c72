"""Files out, with one module for each format."""
