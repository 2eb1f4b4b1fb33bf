"""The embedded store: one LadybugDB file, opened for each call under a lock file of our own.

A write goes to a copy, which then takes the file's place. LadybugDB's transactions would not do:
after a kill during a commit, it replays the deletes and updates but not the rows of a COPY.
"""

import glob
import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import ladybug
from filelock import FileLock, Timeout

from stripgraph_cypher import statement
from stripgraph_engine.errors import InvalidInput, StoreError
from stripgraph_engine.runtime.progress import report
from stripgraph_graphdb import is_embedded_database, model
from stripgraph_graphdb.backend import WAITING, busy
from stripgraph_graphdb.embedded.session import Session

_LARGEST_FILE = 2**38  # LadybugDB reserves this much address space
_LOGS = (".wal", ".wal.checkpoint", ".shadow")
# A server's address with its scheme missing or mistyped, which must not become a file's name.
_MEANT_AS_SERVER = re.compile(r"[^/\\]+:[0-9]{2,5}/?|(?:bolt|neo4j)(?:\+\w+)?(?::|//).*")


class Embedded:
    links_sources = False  # a link would need a table of ours that hangs on a table of theirs

    def __init__(self, address: str, wait: float) -> None:
        if not address or "\0" in address:
            raise InvalidInput(f"{address!r} is not a store: give a path or a bolt:// address")
        if _MEANT_AS_SERVER.fullmatch(address):
            raise InvalidInput(
                "the store's address looks like a server's, but does not start with bolt:// or "
                "neo4j://; for a file of that name, put ./ in front"
            )
        self.address = address
        self._path = Path(address).expanduser().resolve()
        self._draft = Path(f"{self._path}.stripgraph-draft")
        self._wait = wait

    def close(self) -> None:
        """Nothing stays open between calls."""

    @contextmanager
    def reading(self, *, may_write: bool = False) -> Iterator[Session]:
        with self._explained(), ExitStack() as stack:
            if may_write:
                yield stack.enter_context(self.writing())
            elif self._exists():
                if os.access(self._path.parent, os.W_OK):  # or else nobody writes here
                    stack.enter_context(self._locked())
                    self._discard_draft()
                yield self._checked(stack.enter_context(_open(self._path, read_only=True)))
            else:
                session = stack.enter_context(_open(None))
                session.create_schema()
                session.execute(statement("embedded/begin_read_only"))
                yield session

    def is_blank(self) -> bool:
        with self._explained():
            return not self._exists()

    @contextmanager
    def writing(self) -> Iterator[Session]:
        with self._explained():
            if not self._exists():
                self._path.parent.mkdir(parents=True, exist_ok=True)
            elif not os.access(self._path, os.W_OK):
                raise StoreError(f"cannot write to the store {self.address}: it is read-only")
            with self._locked():
                self._discard_draft()
                try:
                    with self._open_draft() as session:
                        yield session
                        session.execute(statement("embedded/checkpoint"))
                    self._adopt_draft()
                finally:
                    self._discard_draft()

    def _exists(self) -> bool:
        if self._path.is_dir():
            raise StoreError(f"{self.address} is a folder: an embedded store is one file")
        if not self._path.exists() or not self._path.stat().st_size:
            return False
        if not is_embedded_database(self._path):
            raise StoreError(f"{self.address} is not a stripgraph store: choose another path")
        return True

    @contextmanager
    def _open_draft(self) -> Iterator[Session]:
        if any(_beside(self._path, suffix).exists() for suffix in _LOGS):
            raise StoreError(
                f"another program has {self.address} open, or did not close it: "
                "close it there, so that its log (.wal) is gone"
            )
        is_new = not self._exists()
        if not is_new:
            shutil.copy(self._path, self._draft)
        with _open(self._draft) as session:
            if is_new:
                session.create_schema()
            yield self._checked(session)

    def _adopt_draft(self) -> None:
        with self._draft.open("rb+") as file:
            os.fsync(file.fileno())
        self._draft.replace(self._path)
        if sys.platform != "win32":
            folder = os.open(self._path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)

    def _discard_draft(self) -> None:
        """With the files that LadybugDB puts beside it."""
        for file in self._path.parent.glob(glob.escape(self._draft.name) + "*"):
            file.unlink()

    def _checked(self, session: Session) -> Session:
        try:
            ((store,),) = session.run(statement("shared/store"), {}).rows
        except ValueError:  # no such table, or not one row
            raise StoreError(
                f"{self.address} is a LadybugDB database, but not a stripgraph store"
            ) from None
        model.check_format(store.properties.get("format"), self.address)
        return session

    @contextmanager
    def _locked(self) -> Iterator[None]:
        lock = FileLock(_beside(self._path, ".lock"))
        try:
            lock.acquire(timeout=0)
        except Timeout:
            report(WAITING)
            try:
                lock.acquire(timeout=self._wait, poll_interval=0.02)
            except Timeout:
                raise busy(self.address, self._wait) from None
        try:
            yield
        finally:
            lock.release()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            cause = error.strerror or str(error)
            raise StoreError(f"cannot use the store {self.address}: {cause.lower()}") from None
        except RuntimeError as error:
            cause = str(error)
            if "storage version" in cause or "different version" in cause:
                cause = "a newer release wrote it, so upgrade stripgraph. Nothing was changed"
            raise StoreError(f"cannot use the store {self.address}: {cause}") from None


@contextmanager
def _open(path: Path | None, *, read_only: bool = False) -> Iterator[Session]:
    """With no path, an empty database in memory."""
    with (
        ladybug.Database(
            path,
            read_only=read_only,
            max_db_size=_address_space(),
            buffer_pool_size=_buffer_pool(),
        ) as database,
        ladybug.Connection(database) as connection,
    ):
        yield Session(connection)


def _beside(path: Path, suffix: str) -> Path:
    return path.with_name(path.name + suffix)


def _address_space() -> int:
    """A power of two that fits under the process's cap on memory, if it has one."""
    if sys.platform == "win32":
        return _LARGEST_FILE
    import resource

    cap = resource.getrlimit(resource.RLIMIT_AS)[0]
    if cap == resource.RLIM_INFINITY:
        return _LARGEST_FILE
    return min(_LARGEST_FILE, 1 << (cap // 6).bit_length() - 1)


def _buffer_pool() -> int:
    """0 leaves the choice to LadybugDB, which goes by the machine's memory and not by a cap."""
    space = _address_space()
    return 0 if space == _LARGEST_FILE else space
