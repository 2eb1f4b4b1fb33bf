"""The bridge between a caller's names and the engine's vertex numbers, and its limits."""
