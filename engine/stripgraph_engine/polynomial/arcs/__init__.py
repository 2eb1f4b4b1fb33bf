"""Induced matchings from arc models and round orders (sec:circ)."""
