"""Searches that find good packings, and prove nothing."""
