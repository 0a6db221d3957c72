"""Models of power grids and water networks. None is read through its own, heavy, library."""
