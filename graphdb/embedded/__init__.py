"""The embedded store: one LadybugDB file, opened for each call under a lock file of our own."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import ladybug
from filelock import FileLock, Timeout

from cypher import statement
from engine.errors import InvalidInput, StoreError
from engine.progress import report
from graphdb import model
from graphdb.backend import WAITING, busy
from graphdb.embedded.session import Session

_MAGIC = b"LBUG"
_LARGEST_FILE = 2**38  # LadybugDB reserves this much address space
_SIDE_FILES = (".wal", ".wal.checkpoint", ".shadow", ".tmp")


class Embedded:
    links_sources = False  # a link would need a table of ours that hangs on a table of theirs

    def __init__(self, address: str, wait: float) -> None:
        if not address or "\0" in address:
            raise InvalidInput(f"{address!r} is not a store: give a path or a bolt:// address")
        self.address = address
        self._path = Path(address).expanduser().resolve()
        self._wait = wait

    def close(self) -> None:
        """Nothing stays open between calls."""

    @contextmanager
    def reading(self) -> Iterator[Session]:
        with self._explained(), ExitStack() as stack:
            if self._exists():
                if os.access(self._path.parent, os.W_OK):  # or else nobody writes here
                    stack.enter_context(self._locked())
                    self._recover()
                yield stack.enter_context(self._open_checked())
            else:
                session = stack.enter_context(_open(None))
                session.create_schema()
                session.execute(statement("embedded/begin_read_only"))
                yield session

    @contextmanager
    def writing(self) -> Iterator[Session]:
        with self._explained():
            if not self._exists():
                self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._locked():
                if not self._exists():
                    self._create()
                self._recover()
                with self._open_checked():  # opening to write would touch even a newer store
                    pass
                with _open(self._path) as session:
                    yield session

    def _exists(self) -> bool:
        if self._path.is_dir():
            raise StoreError(f"{self.address} is a folder: an embedded store is one file")
        if not self._path.exists() or not self._path.stat().st_size:
            return False
        with self._path.open("rb") as file:
            if file.read(len(_MAGIC)) != _MAGIC:
                raise StoreError(f"{self.address} is not a stripgraph store: choose another path")
        return True

    def _create(self) -> None:
        """The file appears only when it has all its tables."""
        draft = _beside(self._path, ".new")
        for suffix in _SIDE_FILES:
            _beside(draft, suffix).unlink(missing_ok=True)
            _beside(self._path, suffix).unlink(missing_ok=True)  # of a store that was removed
        draft.unlink(missing_ok=True)
        with _open(draft) as session:
            session.create_schema()
        draft.replace(self._path)

    def _recover(self) -> None:
        """Only a writer can finish or undo what a killed one left in its log."""
        if any(_beside(self._path, suffix).exists() for suffix in _SIDE_FILES[:3]):
            with _open(self._path):
                pass

    @contextmanager
    def _open_checked(self) -> Iterator[Session]:
        with _open(self._path, read_only=True) as session:
            try:
                ((store,),) = session.run(statement("shared/store"), {}).rows
            except (InvalidInput, ValueError):
                raise StoreError(
                    f"{self.address} is a LadybugDB database, but not a stripgraph store"
                ) from None
            model.check_format(store.properties.get("format"), self.address)
            yield session

    @contextmanager
    def _locked(self) -> Iterator[None]:
        """LadybugDB admits a reader beside a writer, which is unsafe."""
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
            throw_on_wal_replay_failure=False,  # a log that ends in a torn record is a killed write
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
