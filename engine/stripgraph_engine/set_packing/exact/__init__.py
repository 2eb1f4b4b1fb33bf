"""Searches that, given the time, prove a packing optimal."""
