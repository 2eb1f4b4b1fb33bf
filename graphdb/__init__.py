"""The store: one interface, with Neo4j and the embedded default behind it."""
