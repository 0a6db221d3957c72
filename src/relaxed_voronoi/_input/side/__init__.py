"""Inputs beside the graph: clusters, costs and points."""
