"""The store's file: an SQLite database with a write-ahead log, opened for each call.

A reader sees the last commit and waits for nobody. Writers take turns. A new file, whether empty or
migrated, is built beside its place and then renamed, so it appears whole or not at all.
"""

import glob
import os
import shutil
import sqlite3
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from stripgraph_graphdb.file_kinds import APPLICATION_ID
from stripgraph_graphdb.waiting import Outage, this_process, wait_for_turn

_PAGE_BYTES = 8192


class File:
    def __init__(self, address: str, wait: float) -> None:
        self.path = Path(address).expanduser().resolve()
        self._address, self._wait = address, wait
        self._lock = self._beside(".lock")  # it also says who is writing
        self._draft = self._beside(".stripgraph-draft")

    @property
    def is_writable(self) -> bool:
        return os.access(self.path, os.W_OK) and os.access(self.path.parent, os.W_OK)

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """One who may not write must make no log file either: the owner could not use it."""
        if self.is_writable or self._beside("-wal").exists():
            with self._connected("mode=rw" if self.is_writable else "mode=ro") as database:
                self._begin(database, "BEGIN")
                yield database
            return
        before = self._stamp()
        try:
            with self._connected("immutable=1") as database:
                yield database
        finally:
            if self._stamp() != before:
                raise Outage(f"the store {self._address} kept changing while it was read")

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """One transaction, which is committed if the block ends well."""
        with self._connected("mode=rw") as database:
            self._begin(database, "BEGIN IMMEDIATE")
            database.execute("PRAGMA secure_delete = OFF")
            with self._signed():
                yield database
            database.execute("COMMIT")
            with suppress(sqlite3.OperationalError):  # closing would do it, but shut readers out
                database.execute("PRAGMA wal_checkpoint(TRUNCATE)")

    @contextmanager
    def installing(self) -> Iterator[None]:
        """Around `install`. It is the lock that releases of format 1 take too."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with _exclusive(self._lock, self._wait_for):
            with suppress(OSError):
                self._lock.write_text(this_process(), encoding="utf-8")
            yield

    def install(self, fill: Callable[[sqlite3.Connection], object]) -> None:
        self._discard_draft()
        try:
            with closing(sqlite3.connect(self._draft, isolation_level=None)) as database:
                database.executescript(
                    f"PRAGMA page_size = {_PAGE_BYTES}; PRAGMA auto_vacuum = FULL;"
                    f"PRAGMA application_id = {APPLICATION_ID}; PRAGMA journal_mode = OFF; BEGIN"
                )
                fill(database)
                database.execute("COMMIT")
                database.execute("PRAGMA journal_mode = WAL")
            self._adopt_draft()
        finally:
            self._discard_draft()

    def _adopt_draft(self) -> None:
        if self.path.exists():
            shutil.copymode(self.path, self._draft)
            if sys.platform != "win32":
                with suppress(PermissionError):
                    os.chown(self._draft, -1, self.path.stat().st_gid)
                    os.chown(self._draft, self.path.stat().st_uid, -1)
        for suffix in "-wal", "-shm":  # of a store that was deleted without them
            self._beside(suffix).unlink(missing_ok=True)
        _sync(self._draft, os.O_RDWR)
        self._draft.replace(self.path)
        if sys.platform != "win32":
            _sync(self.path.parent, os.O_RDONLY)

    def _discard_draft(self) -> None:
        for file in self.path.parent.glob(glob.escape(self._draft.name) + "*"):
            file.unlink()

    def _connected(self, options: str) -> closing[sqlite3.Connection]:
        address = f"{self.path.as_uri()}?{options}"
        return closing(sqlite3.connect(address, uri=True, timeout=0, isolation_level=None))

    def _begin(self, database: sqlite3.Connection, statement: str) -> None:
        def begun() -> bool:
            try:
                database.execute(statement)
                database.execute("SELECT count(*) FROM sqlite_master").fetchall()
            except sqlite3.OperationalError as error:
                if not error.sqlite_errorname.startswith(("SQLITE_BUSY", "SQLITE_PROTOCOL")):
                    raise
                database.rollback()
                return False
            return True

        self._wait_for(begun)

    def _wait_for(self, attempt: Callable[[], bool]) -> None:
        wait_for_turn(attempt, self._holder, self._address, self._wait)

    def _holder(self) -> str:
        with suppress(OSError):
            return self._lock.read_text(encoding="utf-8", errors="replace")
        return ""

    @contextmanager
    def _signed(self) -> Iterator[None]:
        """Only a courtesy, so another user's file in the way stops nothing."""
        with suppress(OSError):
            self._lock.unlink(missing_ok=True)
            self._lock.write_text(this_process(), encoding="utf-8")
        try:
            yield
        finally:
            with suppress(OSError):
                self._lock.unlink()

    def _stamp(self) -> tuple[int, int]:
        status = self.path.stat()
        return status.st_mtime_ns, status.st_size

    def _beside(self, suffix: str) -> Path:
        return self.path.with_name(self.path.name + suffix)


@contextmanager
def _exclusive(path: Path, wait_for: Callable[[Callable[[], bool]], None]) -> Iterator[None]:
    """The file is opened for reading, since it may be another user's."""
    if sys.platform == "win32":
        lock = FileLock(path)
        wait_for(lambda: _succeeds(lambda: lock.acquire(timeout=0)))
        try:
            yield
        finally:
            lock.release()
        return
    import fcntl

    descriptor = os.open(path, os.O_RDONLY if path.exists() else os.O_RDONLY | os.O_CREAT, 0o666)
    try:
        wait_for(lambda: _succeeds(lambda: fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)))
        yield
    finally:
        os.close(descriptor)


def _succeeds(acquire: Callable[[], object]) -> bool:
    try:
        acquire()
    except (BlockingIOError, Timeout):
        return False
    return True


def _sync(path: Path, flags: int) -> None:
    descriptor = os.open(path, flags)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
