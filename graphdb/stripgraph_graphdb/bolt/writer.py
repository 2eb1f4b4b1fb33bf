"""Writes to Neo4j: many small transactions that take effect as one.

1. The ids of the new nodes are noted as `waste` on the store's node.
2. Nodes and links are created, but without the labels of the graph model, so no answer has them.
3. One transaction labels them, unlabels a graph that they replace, and makes that one the waste.
4. The waste is deleted.

Whenever a writer dies, the next one only has to do step 4. A change too large for step 3 labels
most of its nodes just before it, and unlabels the old ones just after; readers wait meanwhile.
"""

import secrets
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import neo4j
import numpy as np
from neo4j.exceptions import ConstraintError, DriverError, Neo4jError

from stripgraph_cypher import statement
from stripgraph_engine.errors import StoreError
from stripgraph_engine.runtime.progress import report
from stripgraph_graphdb import model
from stripgraph_graphdb.backend import Change, Columns, Links, Nodes, Sources
from stripgraph_graphdb.bolt.reader import Reader

BATCH_ROWS = 10_000
BATCH_CHARACTERS = 2_000_000
LABEL_ROWS = 50_000

Step = tuple[str, dict[str, Any]]  # a statement and its parameters
Batch = tuple[int, Step]  # with its number of rows


class Writer(Reader):
    def __init__(self, session: neo4j.Session) -> None:
        super().__init__(session)
        self._token = secrets.token_hex(8)
        self._batches = 0

    def claim(self) -> None:
        """Shut out earlier writers, and clear what they left. The caller holds the lock."""
        last = self.value(statement("neo4j/window"), low=0, high=2**63 - 1, limit=1) or 0
        key = last >> model.KEY_SHIFT  # not 0 if a user has deleted the store's node alone
        step = statement("neo4j/claim"), {"format": model.FORMAT, "writer": self._token, "key": key}
        waste = self.session.execute_write(lambda transaction: _run(transaction, step))
        self._sweep([range(*waste[i : i + 2]) for i in range(0, len(waste), 2)])

    def apply(self, change: Change) -> None:
        dropped = [change.dropped.ids] if change.dropped else []
        try:
            self._stage(change)
            self._switch(change, dropped)
        except ConstraintError as error:
            self._abandon()
            raise StoreError(
                f"a constraint in the database forbids this write, so nothing was stored: "
                f"{error.message}"
            ) from None
        except Neo4jError:
            self._abandon()
            raise
        self._sweep(dropped)

    def _stage(self, change: Change) -> None:
        total = sum(len(nodes.ids) for nodes in change.nodes)
        total += sum(len(links.tails) for links in change.links)
        total += len(change.sources.vertices) if change.sources else 0
        steps = [_note_waste([nodes.ids for nodes in change.nodes])]
        done = rows = 0
        for count, step in _batches(change):
            if rows + count > BATCH_ROWS:
                self._commit(steps)
                done, rows, steps = done + rows, 0, []
                report("writing to Neo4j", min(done, total), total)
            steps.append(step)
            rows += count
        self._commit(steps)

    def _switch(self, change: Change, dropped: Sequence[range]) -> None:
        last = []
        if change.dropped is not None:
            ids = change.dropped.ids
            last.append(_hide(ids if change.dropped.nodes <= LABEL_ROWS else ids[:1]))
        room = LABEL_ROWS
        for nodes in sorted(change.nodes, key=lambda nodes: len(nodes.ids)):
            text = statement("neo4j/reveal", label=nodes.kind.label)
            if len(nodes.ids) <= room:
                last.append((text, _bounds(nodes.ids)))
                room -= len(nodes.ids)
                continue
            for start in range(0, len(nodes.ids), LABEL_ROWS):
                self._commit([(text, _bounds(nodes.ids[start : start + LABEL_ROWS]))])
        last += [_update(node, dict(properties)) for _, node, properties in change.updates]
        self._commit([*last, _note_waste(dropped)])

    def _abandon(self) -> None:
        with suppress(Neo4jError, DriverError):  # or else the next command clears it
            self.claim()

    def _sweep(self, waste: Sequence[range]) -> None:
        if not waste:
            return
        report("clearing deleted nodes")
        for ids in waste:
            for window in self._occupied(ids, LABEL_ROWS):
                self._commit([_hide(window)])
        for ids in reversed(waste):
            for window in self._occupied(ids, BATCH_ROWS):
                bounds = _bounds(window)
                step = statement("neo4j/delete_links"), bounds | {"limit": BATCH_ROWS}
                while self._commit([step]) == BATCH_ROWS:
                    pass
                self._commit([(statement("neo4j/delete_nodes"), bounds)])
        self._commit([_note_waste([])])

    def _occupied(self, ids: range, size: int) -> Iterator[range]:
        """Spans of at most `size` nodes that cover all those in `ids`, the last first."""
        text, high = statement("neo4j/window"), ids.stop
        while (low := self.value(text, low=ids.start, high=high, limit=size)) is not None:
            yield range(low, high)
            high = low

    def _commit(self, steps: Sequence[Step]) -> Any:
        """Run one transaction, and return the value of its last step.

        The driver runs it again if the connection fails, even after the server has committed it.
        Its number is committed with it, so a second run does nothing.
        """
        self._batches += 1
        begin = statement("neo4j/begin_batch"), {"writer": self._token, "batch": self._batches}
        values: list[Any] = [None]

        def work(transaction: neo4j.ManagedTransaction) -> None:
            is_new = _run(transaction, begin)
            if is_new is None:
                raise StoreError("another command took over the store during this write")
            if is_new:
                values.extend(_run(transaction, step) for step in steps)

        self.session.execute_write(work)
        return values[-1]


def _run(transaction: neo4j.ManagedTransaction, step: Step) -> Any:
    return next(iter(transaction.run(*step).value()), None)


def _bounds(ids: range) -> dict[str, Any]:
    return {"low": ids.start, "high": ids.stop}


def _update(node: int, properties: dict[str, Any]) -> Step:
    return statement("neo4j/update"), {"id": node, "properties": properties}


def _note_waste(spans: Sequence[range]) -> Step:
    ends = [end for ids in spans for end in (ids.start, ids.stop)]
    return _update(model.STORE_ID, {"waste": ends})


def _hide(ids: range) -> Step:
    labels = ":".join(kind.label for kind in model.KINDS)
    return statement("neo4j/hide", labels=labels), _bounds(ids)


def _batches(change: Change) -> Iterator[Batch]:
    for nodes in change.nodes:
        yield from _node_batches(nodes)
    for links in change.links:
        yield from _link_batches(links)
    if change.sources is not None:
        yield from _source_batches(change.sources)


def _node_batches(nodes: Nodes) -> Iterator[Batch]:
    """Long names make batches shorter: such a batch counts as a full one."""
    text = statement("neo4j/create_nodes", properties=", " + _assignments(nodes.columns))
    width = sum(map(_longest_text, nodes.columns.values()))
    size = max(1, min(BATCH_ROWS, BATCH_CHARACTERS // max(1, width)))
    for start in range(0, len(nodes.ids), size):
        ids = nodes.ids[start : start + size]
        parameters = {"first": ids.start, "count": len(ids)}
        step = text, parameters | _slices(nodes.columns, start, start + size)
        yield len(ids) * BATCH_ROWS // size, step


def _link_batches(links: Links) -> Iterator[Batch]:
    properties = _assignments(links.columns)
    text = statement("neo4j/create_links", type=links.link.type, properties=properties)
    bases = {"tail_base": int(links.tails.min()), "head_base": int(links.heads.min())}
    ends = {"tails": links.tails - bases["tail_base"], "heads": links.heads - bases["head_base"]}
    for start in range(0, len(links.tails), BATCH_ROWS):
        columns = _slices({**ends, **links.columns}, start, start + BATCH_ROWS)
        yield len(columns["tails"]), (text, bases | columns)


def _source_batches(sources: Sources) -> Iterator[Batch]:
    if sources.origins is None:
        text, columns = statement("neo4j/link_sources"), {"sources": list(sources.element_ids)}
    else:
        text, columns = statement("neo4j/inherit_sources"), {"origins": sources.origins.tolist()}
    for start in range(0, len(sources.vertices), BATCH_ROWS):
        ids = sources.vertices[start : start + BATCH_ROWS]
        yield len(ids), (text, {"first": ids.start} | _slices(columns, start, start + BATCH_ROWS))


def _varies(column: Any) -> bool:
    return isinstance(column, list | np.ndarray)


def _assignments(columns: Columns) -> str:
    return ", ".join(
        f"{name}: ${name}{'[i]' * _varies(column)}" for name, column in columns.items()
    )


def _slices(columns: Columns, start: int, stop: int) -> dict[str, Any]:
    sliced = {name: c[start:stop] if _varies(c) else c for name, c in columns.items()}
    return {name: c.tolist() if isinstance(c, np.ndarray) else c for name, c in sliced.items()}


def _longest_text(column: Any) -> int:
    values = column if isinstance(column, list) else [column]
    return max((len(value) for value in values if isinstance(value, str)), default=0)
