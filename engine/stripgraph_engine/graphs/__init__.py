"""Graphs, patterns, weights and families of sets, as arrays."""
