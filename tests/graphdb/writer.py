"""A writing process for tests to kill: `python -m tests.graphdb.writer ADDRESS ACTION STEP`.

It prints `stopped` and waits for a line of input just before its STEP-th write to the database.
If it ends with fewer writes, it prints `done`.
"""

import itertools
import sys

import stripgraph_graphdb as graphdb
from stripgraph_engine.errors import StoreError
from stripgraph_graphdb.records import Annotations
from tests.graphdb.samples import path, run, sample


def act(store, action):
    if action == "replace":
        annotations = Annotations(runs=[run("K1", range(0, 30, 2))])
        store.save_graph("g", path(30), replace=True, annotations=annotations)
    elif action == "annotate":
        store.annotate(store.load_graph("bare"), sample()[1])
    elif action == "delete":
        store.delete_graph("g")
    else:
        store.save_graph(action, path(30))


def _stop_at(step, owner, method, counts):
    original, calls = getattr(owner, method), itertools.count(1)

    def stopping(self, first, /, **rest):
        if counts(first) and next(calls) == step:
            print("stopped", flush=True)
            sys.stdin.readline()
        return original(self, first, **rest)

    setattr(owner, method, stopping)


def main(address, action, step):
    if "://" in address:
        from stripgraph_graphdb.bolt import writer

        writer.BATCH_ROWS = writer.LABEL_ROWS = 12
        _stop_at(int(step), writer.Writer, "_commit", lambda steps: True)
    else:
        from stripgraph_graphdb.embedded.session import Session

        _stop_at(int(step), Session, "execute", lambda text: "RETURN" not in text)
    try:
        with graphdb.open_store(address) as store:
            act(store, action)
        print("done")
    except StoreError as error:
        print(error)


if __name__ == "__main__":
    main(*sys.argv[1:])
