"""The public calls by name, with graphs and results kept in a store."""
