"""Checking the JSON of a schedule.

Each round is checked in full, and so is that no occurrence is left out. The lower bound comes from
a search, and is checked only against the number of rounds and the status.
"""

import numpy as np

from stripgraph.naming.labelled import Labelled
from stripgraph.verification.question import Document, claimed_pattern
from stripgraph.verification.reading import integer, items, need, vertex_sets, well_formed
from stripgraph.verification.solution import check_roles
from stripgraph_engine.definitions.problem import Candidates
from stripgraph_engine.definitions.schedule import Schedule
from stripgraph_engine.verification.schedule import verify_schedule


def checked_schedule(
    graph: Labelled, document: Document, rows: Candidates | None = None
) -> Schedule:
    """Without `rows`, a schedule of rows is taken to hold all of them."""
    with well_formed("schedule"):
        rounds = [items(own) for own in items(document["rounds"])]
        need(all(rounds), "a round is empty")
        named = [row for own in rounds for row in own]
        occurrences = vertex_sets(graph, named)
        numbers = np.repeat(np.arange(len(rounds), dtype=np.int32), list(map(len, rounds)))
        size, bound = integer(document["size"]), integer(document["lower_bound"])
        status, details = document["status"], document.get("details", {})
        need(bound >= 0 and isinstance(details, dict), "the bound or the details are malformed")
        pattern = None if document["pattern"] is None else claimed_pattern(document)
        need(pattern is None or rows is None, "this is a schedule of a pattern, not of rows")
        if document.get("roles") is not None:
            check_roles(graph, [cast for own in document["roles"] for cast in items(own)], named)
    found = Schedule(occurrences, numbers, bound, details=details)
    need(size == found.size, f"the size is {size}, but there are {found.size} rounds")
    subject = pattern or (occurrences if rows is None else rows.members)
    verify_schedule(graph.graph, subject, occurrences, numbers, bound, graph.names)
    need(status == found.status, f"{size} rounds with the bound {bound} are not {status!r}")
    return found
