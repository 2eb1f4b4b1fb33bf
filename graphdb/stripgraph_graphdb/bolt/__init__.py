"""Neo4j, through the official driver."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import neo4j
from neo4j.exceptions import ClientError, DriverError, Forbidden, Neo4jError

from stripgraph_cypher import statement
from stripgraph_engine.errors import StoreError
from stripgraph_engine.runtime.progress import report
from stripgraph_graphdb import model
from stripgraph_graphdb.backend import WAITING, busy
from stripgraph_graphdb.bolt.connection import Connection
from stripgraph_graphdb.bolt.reader import Reader
from stripgraph_graphdb.bolt.writer import Writer

_POLL_SECONDS = 0.1


class Neo4j:
    links_sources = True

    def __init__(
        self,
        address: str,
        username: str | None,
        password: str | None,
        database: str | None,
        wait: float,
    ) -> None:
        self._connection = Connection(address, username, password, database)
        self._wait = wait
        self.address = self._connection.address

    def close(self) -> None:
        self._connection.close()

    def is_blank(self) -> bool:
        return False

    @contextmanager
    def reading(self, *, may_write: bool = False) -> Iterator[Reader]:
        """Waits for a write that is under way, and clears what a killed one left."""
        access = neo4j.WRITE_ACCESS if may_write else neo4j.READ_ACCESS
        with self._connection.session(access) as session:
            reader = Reader(session)
            if self._checked_waste(reader):
                with suppress(_NotAllowed), self.writing():  # a user who may only read goes on
                    pass
            yield reader

    @contextmanager
    def writing(self) -> Iterator[Writer]:
        with self._connection.session(neo4j.WRITE_ACCESS) as session:
            writer = Writer(session)
            self._checked_waste(writer)
            try:
                self._ensure_constraint(writer)
                with self._locked(session):
                    writer.claim()
                    yield writer
            except Forbidden:
                raise _NotAllowed(f"this user may not write to {self.address}") from None

    def _checked_waste(self, reader: Reader) -> bool:
        """Refuse a newer format, and say whether an unfinished write has left nodes."""
        stores = [node.properties for (node,) in reader.run(statement("shared/store"), {}).rows]
        for store in stores:
            model.check_format(store.get("format"), self.address)
        return any(store.get("waste") for store in stores)

    def _ensure_constraint(self, writer: Writer) -> None:
        """Without its index each link would scan all nodes, so no load starts without it."""
        if writer.value(statement("neo4j/has_constraint")):
            return
        cause = "another constraint has the name stripgraph_id"
        try:
            writer.session.execute_write(
                lambda transaction: transaction.run(statement("neo4j/create_constraint")).consume()
            )
        except Forbidden:
            raise
        except Neo4jError as error:  # also when another command has just made it
            cause = str(error.message).partition("\n")[0]
        if not writer.value(statement("neo4j/has_constraint")):
            raise StoreError(
                f"cannot create the constraint on :Stripgraph({model.ID}) in {self.address}, "
                f"so nothing was written: {cause}"
            )

    @contextmanager
    def _locked(self, session: neo4j.Session) -> Iterator[None]:
        """The lock is an open transaction, so the server frees it when its holder dies."""
        deadline = time.monotonic() + self._wait
        database = session.run(statement("neo4j/has_constraint")).consume().database
        while session.run(statement("neo4j/is_locked"), database=database).value()[0]:
            if time.monotonic() >= deadline:
                raise busy(self.address, self._wait)
            report(WAITING)
            time.sleep(_POLL_SECONDS)
        with self._connection.session(neo4j.WRITE_ACCESS) as holder:
            lock = holder.begin_transaction(metadata={"stripgraph": "writer"}, timeout=0)
            try:
                lock.run(statement("neo4j/lock")).consume()
                yield
            finally:
                with suppress(DriverError, ClientError):  # a server that died has freed it
                    lock.close()


class _NotAllowed(StoreError):
    pass
