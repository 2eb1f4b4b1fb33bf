"""Checks of results against the definitions; none shares logic with what it checks."""
