"""Strip-structures and maximum induced H-matchings of claw-free graphs.

The names in `__all__` are the public interface. Each is imported when it is first used, so that
importing the package, and with it `stripgraph --help`, costs next to nothing.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from stripgraph.api.functions import decompose, kernelize, pack, read_graph, recognize, solve
    from stripgraph.api.instances import Instance, generate
    from stripgraph.api.pictures import draw
    from stripgraph.database.connection import Database, connect
    from stripgraph.results.decomposition import Boundary, Clique, Decomposition, Strip
    from stripgraph.results.kernel import Kernel, KernelStep
    from stripgraph.results.recognition import ArcModel, Recognition, Verdict
    from stripgraph.results.solution import Solution
    from stripgraph.results.stored import GraphSummary, Ingested, RunSummary
    from stripgraph.verification import (
        verify,
        verify_claw,
        verify_decomposition,
        verify_matching,
        verify_model,
        verify_packing,
        verify_recognition,
    )
    from stripgraph_engine.errors import (
        InvalidInput,
        NotApplicable,
        NotClawFree,
        StoreError,
        StripgraphError,
        TooLarge,
        VerificationError,
    )

__version__ = "0.1.0"

__all__ = [
    "ArcModel",
    "Boundary",
    "Clique",
    "Database",
    "Decomposition",
    "GraphSummary",
    "Ingested",
    "Instance",
    "InvalidInput",
    "Kernel",
    "KernelStep",
    "NotApplicable",
    "NotClawFree",
    "Recognition",
    "RunSummary",
    "Solution",
    "StoreError",
    "Strip",
    "StripgraphError",
    "TooLarge",
    "Verdict",
    "VerificationError",
    "connect",
    "decompose",
    "draw",
    "generate",
    "kernelize",
    "pack",
    "read_graph",
    "recognize",
    "solve",
    "verify",
    "verify_claw",
    "verify_decomposition",
    "verify_matching",
    "verify_model",
    "verify_packing",
    "verify_recognition",
]

# No submodule may share its name with an export: importing it would take the export's place.
_HOMES = {
    "stripgraph_engine.errors": (
        "InvalidInput NotApplicable NotClawFree StoreError StripgraphError TooLarge "
        "VerificationError"
    ),
    "stripgraph.api.functions": "decompose kernelize pack read_graph recognize solve",
    "stripgraph.database.connection": "Database connect",
    "stripgraph.api.instances": "Instance generate",
    "stripgraph.api.pictures": "draw",
    "stripgraph.results.decomposition": "Boundary Clique Decomposition Strip",
    "stripgraph.results.kernel": "Kernel KernelStep",
    "stripgraph.results.recognition": "ArcModel Recognition Verdict",
    "stripgraph.results.solution": "Solution",
    "stripgraph.results.stored": "GraphSummary Ingested RunSummary",
    "stripgraph.verification": (
        "verify verify_claw verify_decomposition verify_matching verify_model verify_packing "
        "verify_recognition"
    ),
}

if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name):
        for module, names in _HOMES.items():
            if name in names.split():
                value = globals()[name] = getattr(importlib.import_module(module), name)
                return value
        raise AttributeError(f"module 'stripgraph' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
