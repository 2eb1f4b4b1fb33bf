"""`query`: Cypher of the user's own, or a query of the library."""

import dataclasses
import itertools
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

from stripgraph.cli.options import (
    Common,
    Parameters,
    flag,
    need_usage,
    positional,
    query_parameters,
)
from stripgraph.cli.output import Answer, cell_text, count, say, some, table
from stripgraph.formats.target import write as write_text
from stripgraph_engine.errors import InvalidInput

if TYPE_CHECKING:
    from stripgraph_graphdb.records import Table
    from stripgraph_graphdb.store import Store

SHOWN_ROWS = 1_000


def query(
    common: Common,
    text: Annotated[
        str | None, positional("CYPHER", "A query, or with --saved the name of one.")
    ] = None,
    saved: Annotated[
        bool, flag("--saved", help="Run the named query of the library; with no name, list them.")
    ] = False,
    graph: Annotated[
        str | None, flag("--graph", value="N", help="The graph to ask about: the value of $graph.")
    ] = None,
    param: Parameters = None,
    as_csv: Annotated[bool, flag("--csv", help="Print CSV.")] = False,
    write: Annotated[bool, flag("--write", help="Let the query change the store.")] = False,
) -> Answer:
    """Run a Cypher query, or one of the library.

    A query is read-only unless --write is given.
    """
    need_usage(not (as_csv and common.json), "give --csv or --json, not both")
    need_usage(not (saved and write), "the saved queries only read, so --write does not apply")
    parameters = query_parameters(param, as_text=saved)
    if graph is not None:
        parameters["graph"] = graph
    if text is None:
        need_usage(saved, "give a query, or --saved to list those of the library")
        return _library()
    with common.store() as store:
        if saved:
            name = parameters.pop("graph") if "graph" in parameters else _only_graph(store)
            result = store.saved_query(text, name, parameters)
        else:
            if graph is not None:
                store.info(graph)  # a misspelt name would only give no rows
            result = _own_query(store, text, parameters, write)
    return Answer(result.rows, partial(_print_csv if as_csv else _print_table, result.columns))


def _own_query(store: "Store", text: str, parameters: dict[str, Any], write: bool) -> "Table":
    import stripgraph_graphdb as graphdb

    if text in graphdb.saved_queries():
        raise InvalidInput(f"{text} is a query of the library: add --saved")
    try:
        return store.query(text, parameters, write=write)
    except InvalidInput as error:
        if "$graph" in text and "graph" not in parameters:
            error.add_note("--graph sets $graph")
        raise


def _only_graph(store: "Store") -> str:
    names = [info.name for info in store.graphs()]
    if len(names) != 1:
        raise InvalidInput(f"choose a graph with --graph; the store holds {some(names) or 'none'}")
    return names[0]


def _library() -> Answer:
    import stripgraph_graphdb as graphdb

    def show(queries: list[dict[str, Any]]) -> None:
        rows = [(each["name"], _signature(each), each["description"]) for each in queries]
        table(["name", "parameters", "answers"], rows)

    return Answer(list(map(dataclasses.asdict, graphdb.saved_queries().values())), show)


def _signature(saved: dict[str, Any]) -> str:
    optional = [f"[{key}={cell_text(value)}]" for key, value in saved["defaults"].items()]
    return " ".join([*saved["required"], *optional])


def _print_table(columns: list[str], rows: list[dict[str, Any]]) -> None:
    if columns:
        table(columns, ([row[column] for column in columns] for row in rows[:SHOWN_ROWS]))
    if len(rows) > SHOWN_ROWS:
        say(f"and {count(len(rows) - SHOWN_ROWS, 'more row')}; --csv and --json print all")
    elif not rows:
        say("No rows" if columns else "Done; the query returns nothing")


def _print_csv(columns: list[str], rows: list[dict[str, Any]]) -> None:
    """Text stays text in a spreadsheet: what would be a formula there gets an apostrophe."""
    from stripgraph.formats.exports.table import text_cell

    def cell(value: Any) -> str:
        return (
            text_cell(cell_text(value))
            if isinstance(value, str | list | dict)
            else cell_text(value)
        )

    lines = itertools.chain([columns], ([row[column] for column in columns] for row in rows))
    write_text("-", (",".join(map(cell, line)) + "\n" for line in lines))
