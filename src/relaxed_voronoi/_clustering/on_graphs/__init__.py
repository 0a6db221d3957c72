"""Clusters of a graph's vertices."""
