"""The methods by name. Each is imported when it is asked for, so that `--help` can list them."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from stripgraph_engine.errors import NotApplicable

if TYPE_CHECKING:
    from stripgraph_engine.definitions.matching import Matching
    from stripgraph_engine.definitions.problem import Problem


@dataclass(frozen=True)
class Method:
    """A module of this folder with `solve(problem) -> Matching`.

    That may raise `Expired` if time runs out before it has anything to show.
    """

    name: str
    takes_weights: bool = False

    def for_problem(self, problem: "Problem") -> Callable[["Problem"], "Matching"]:
        if problem.weights is not None and not self.takes_weights:
            raise NotApplicable(
                f"method {self.name!r} counts occurrences, so it takes no weights; "
                "use method 'packing' or 'auto'"
            )
        return importlib.import_module(f"{__package__}.{self.name.replace('-', '_')}").solve


METHODS = {
    method.name: method
    for method in (
        Method("auto", takes_weights=True),
        Method("circular-arc", takes_weights=True),
        Method("proper-interval", takes_weights=True),
        Method("small-alpha"),
        Method("matching", takes_weights=True),
        Method("fpt"),
        Method("color-coding"),
        Method("kernel"),
        Method("packing", takes_weights=True),
    )
}
