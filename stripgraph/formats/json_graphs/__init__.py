"""The shapes that a graph takes in JSON."""
