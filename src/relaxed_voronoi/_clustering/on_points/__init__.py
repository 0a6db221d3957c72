"""Clusters of points in a metric."""
