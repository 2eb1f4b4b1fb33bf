"""A graph with its annotations as JSON, GraphML or CSV, and back."""
