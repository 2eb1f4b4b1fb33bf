"""A local Neo4j without Docker: `start` it, ask for its `status`, and `stop` it."""

from stripgraph_graphdb.server import ServerInfo, start, status, stop

__all__ = ["ServerInfo", "start", "status", "stop"]
