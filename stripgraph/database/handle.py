"""A graph as the command line names it: a stored one, or a file with the way to read it."""

from collections.abc import Mapping
from typing import Any

from stripgraph.database.resolution import is_stored, resolve
from stripgraph.database.subject import Subject
from stripgraph_graphdb.store import Store


class GraphHandle:
    """What `Database.open` returns, and the methods of that Database take in place of a name.

    The graph is read when it is first needed, so that reading counts against a time limit. A file
    is stored together with the first result about it.
    """

    def __init__(self, store: Store, text: str, options: Mapping[str, Any], **naming: Any) -> None:
        self._store, self._text, self._options, self._naming = store, text, options, naming
        self._opened: Subject | None = None

    def __repr__(self) -> str:
        return f"<GraphHandle {self._text}>"

    @property
    def name(self) -> str:
        """The name that it has in the store, or will have."""
        return self._subject().name

    @property
    def vertices(self) -> int:
        return self._subject().content.graph.n

    @property
    def edges(self) -> int:
        return self._subject().content.graph.m

    @property
    def notes(self) -> list[str]:
        """How it was read, and what was left out of it."""
        return self._subject().remarks

    def _stored_name(self) -> str:
        """Store a file; a stored graph need not be loaded for that."""
        if (
            self._opened is None
            and not self._options
            and not any(self._naming.values())
            and is_stored(self._store, self._text)
        ):
            return self._text
        return self._subject().ingest().name

    def _subject(self) -> Subject:
        if self._opened is None:
            self._opened = resolve(self._store, self._text, self._options, **self._naming)
        return self._opened
