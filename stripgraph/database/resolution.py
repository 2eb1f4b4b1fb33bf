"""Which stored graph a request means, and which name a new one gets.

A name goes to the graph that was asked for. So a file ingested as a line graph under `grid` puts
the line graph there and its root under `grid.root`, while the line graph of a stored `grid` goes
under `grid.line`. A file that is given again is matched with either of the two, by content.
"""

import itertools
import os
import re
from collections.abc import Callable, Mapping
from typing import Any

from stripgraph import formats
from stripgraph.database.exchange import import_annotations
from stripgraph.database.sources import Source
from stripgraph.database.subject import Subject
from stripgraph.naming.edge_names import named_line_graph
from stripgraph_engine.errors import InvalidInput, StoreError
from stripgraph_graphdb.records import Derivation, GraphInfo, NamedGraph
from stripgraph_graphdb.store import Store

_AS_LINE_GRAPH = "line:"  # before the digest of the file that holds the root


def file_name(path: str) -> str:
    """The name under which a file is stored by default."""
    return "stdin" if path == "-" else formats.stem(path)


def is_stored(store: Store, text: str) -> bool:
    """Whether a GRAPH argument means a stored graph. Otherwise it is a file that exists."""
    is_file = text == "-" or (os.path.exists(text) and not os.path.isdir(text))
    info = store.find(text) if text else None
    if info is None and not is_file:
        advice = "it is a folder, which `batch` reads" if os.path.isdir(text) else "see `list`"
        raise StoreError(
            f"not found: there is no graph {text!r} in {store.address}, and no such file ({advice})"
        )
    # A file without an ending is stored under its own name, and may have changed since.
    return info is not None and not (is_file and info.input_digest and file_name(text) == text)


def resolve(
    store: Store,
    text: str,
    options: Mapping[str, Any],
    *,
    name: str | None = None,
    as_line_graph: bool = False,
    replace: bool = False,
) -> Subject:
    """The graph that a GRAPH argument stands for. `options` are those of `read_graph`."""
    if is_stored(store, text):
        if options or replace or name not in (None, text):
            raise InvalidInput(
                f"{text!r} is a stored graph, so --name, --replace and the flags for reading a "
                "file do not apply"
            )
        subject = Subject.load(store, text)
        if not as_line_graph:
            return subject
        line = line_graph_of(subject)
        if subject.is_line_graph:
            line.notes = (f"{text} is a line graph already, and {line.name} is that of {text}",)
        return line
    name, source = file_name(text) if name is None else name, Source.of(text, options)
    info = store.find(name)
    if info is not None:
        if _holds(info, source, as_line_graph):
            return admit(store, name, source, as_line_graph=as_line_graph)
        if as_line_graph and _holds(info, source, False):
            return line_graph_of(admit(store, name, source))
        root = info.parent if info.derivation == "line_graph" else None
        if root is not None and _holds(store.info(root), source, False):
            return admit(
                store, name if as_line_graph else root, source, as_line_graph=as_line_graph
            )
    return admit(store, name, source, as_line_graph=as_line_graph, replace=replace)


def admit(
    store: Store, name: str, source: Source, *, as_line_graph: bool = False, replace: bool = False
) -> Subject:
    """The graph of `source`, or its line graph, under exactly this name. Nothing is written yet."""
    if not isinstance(name, str) or not name.strip():
        raise InvalidInput(f"a graph's name must be text that is not blank, not {name!r}")
    info, digest = store.find(name), _digest(source, as_line_graph)
    if info is not None and digest is not None and digest == info.input_digest and not replace:
        return Subject.load(store, name)
    contents = source.contents
    if as_line_graph:
        subject = _line_graph(_root_for(store, name, info, source, replace), name)
    else:
        subject = Subject(store, name, contents.graph)
    subject.replace, subject.input_digest = replace, digest
    if info is not None and not replace:
        if info.fingerprint != subject.content.fingerprint:
            raise StoreError(
                f"{_occupant(info, source, as_line_graph)} is already stored as {name!r}: use "
                "--replace to overwrite it and its results, or choose another name with --name"
            )
        subject = Subject.load(store, name)
    if contents.annotations and not as_line_graph:
        import_annotations(subject, contents.annotations)
    subject.notes = contents.notes
    return subject


def line_graph_of(root: Subject) -> Subject:
    """The line graph of a graph: the stored one if there is one."""
    store = root.store
    for info in store.graphs():
        if info.parent == root.name and info.derivation == "line_graph":
            return Subject.load(store, info.name)
    return _line_graph(root, free_name(store, f"{root.name}.line"))


def free_name(
    store: Store, wanted: str, reusable: Callable[[GraphInfo], bool] | None = None
) -> str:
    """`wanted`, or `wanted2` and so on: the first that is not taken, or is reusable."""
    names = itertools.chain([wanted], (f"{wanted}{i}" for i in itertools.count(2)))
    return next(
        name
        for name in names
        if (info := store.find(name)) is None or (reusable and reusable(info))
    )


def delete(store: Store, name: str) -> list[str]:
    """Delete a graph, and a root that was stored only for it. Returns the names deleted."""
    info = store.info(name)
    spare = _spare_root(store, info)
    names = [name] if spare is None else [name, spare]
    for each in names:
        store.delete_graph(each)
    return names


def _digest(source: Source, as_line_graph: bool) -> str | None:
    return source.digest and (_AS_LINE_GRAPH if as_line_graph else "") + source.digest


def _occupant(info: GraphInfo, source: Source, as_line_graph: bool) -> str:
    """What has the name that the source's graph, or its line graph, was to get."""
    if not _holds(info, source, not as_line_graph):
        return "a different graph"
    return "the graph itself, not its line graph," if as_line_graph else "its line graph"


def _holds(info: GraphInfo, source: Source, as_line_graph: bool) -> bool:
    """Whether a stored graph is known to be the source's graph, or to be its line graph."""
    if source.digest is not None and info.input_digest is not None:
        if info.input_digest == _digest(source, as_line_graph):
            return True
        if info.input_digest == _digest(source, not as_line_graph):
            return False
    return not as_line_graph and info.fingerprint == source.contents.graph.fingerprint


def _spare_root(store: Store, info: GraphInfo) -> str | None:
    """The root that was stored along with a line graph, if nothing else has been done with it."""
    root = info.parent
    if root is None or not re.fullmatch(re.escape(info.name) + r"\.root\d*", root):
        return None
    used = any(other.parent == root and other.name != info.name for other in store.graphs())
    return None if used or store.info(root).runs else root


def _root_for(
    store: Store, name: str, old: GraphInfo | None, source: Source, replace: bool
) -> Subject:
    """The root of the line graph that is to be stored as `name`, where `old` is now."""
    graph = source.contents.graph
    spare = _spare_root(store, old) if old is not None and replace else None
    root = spare or free_name(store, f"{name}.root", lambda i: i.fingerprint == graph.fingerprint)
    return admit(store, root, source, replace=spare is not None)


def _line_graph(root: Subject, name: str) -> Subject:
    made = named_line_graph(root.labelled)
    dropped = root.content.loops_dropped, root.content.repeats_merged
    derivation = Derivation(root.name, "line_graph", root.content.graph.edges())
    content = NamedGraph(made.graph, made.names, *dropped)
    return Subject(root.store, name, content, derivation=derivation, parent=root)
