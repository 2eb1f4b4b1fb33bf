"""Every Cypher statement, as a file, and its loader."""
