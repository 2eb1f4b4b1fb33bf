"""The store: one interface, with Neo4j and an embedded default behind it.

    open_store(address, *, username=None, password=None, database=None, wait=60.0) -> Store
    saved_queries() -> dict[str, SavedQuery]
    graphdb.server.start(directory=None, port=None, heap=None) -> ServerInfo
        (uri, username, password_file, pid, directory); stop(directory=None) -> bool;
        status(directory=None) -> ServerInfo | None

The record types are in `graphdb.records`.
"""
