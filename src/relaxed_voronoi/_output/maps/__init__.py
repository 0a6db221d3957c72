"""Maps for a GIS and for a browser, all from one description of a result's features."""
