"""Finding the occurrences of a pattern, and their footprints."""
