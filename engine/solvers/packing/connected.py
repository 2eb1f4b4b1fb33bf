"""A connected pattern: list its occurrences if they fit in memory, and else work without a list."""

from dataclasses import replace

import numpy as np

from engine.deadline import Expired
from engine.errors import TooLarge
from engine.occurrences.footprints import needed_vertices
from engine.solvers.packing.explicit import solve_explicitly
from engine.solvers.packing.implicit import solve_implicitly
from engine.solvers.packing.task import Task
from engine.solvers.problem import Matching


def solve_connected(task: Task) -> Matching:
    vertices = np.arange(task.graph.n, dtype=np.int32)
    try:
        if task.induced:
            vertices = needed_vertices(task.cover, task.pattern, task.deadline)
        part = task.on(vertices)
        try:
            matching = solve_explicitly(part)
        except (TooLarge, MemoryError):
            matching = solve_implicitly(part)
    except (Expired, TooLarge, MemoryError):
        return task.unfinished()
    return replace(matching, occurrences=vertices[matching.occurrences])
