"""The public interface of the installed stripgraph, as a sorted list of facts.

`python tests/stripgraph/interface.py` prints them. Run with a release's Python, that made
`released_interface.txt`.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import os
import tempfile
from pathlib import Path

import typer

import stripgraph as sg
from stripgraph import models
from stripgraph.cli import app, main

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
SESSION = [
    "ingest {examples}/radios.csv",
    "recognize radios",
    "decompose radios",
    "solve radios -p K2",
    "solve radios -p K2 -k 2 --method color-coding",
    "solve {examples}/cables.txt -p K2",
    "solve cables -p K1 --line-graph",
    "pack radios -p P3",
    "kernelize radios -p K4 -k 6 --metis kernel.graph",
    "kernelize radios -p K2 -k 2",
    "list",
    "show radios",
    "show radios --run 1",
    "subgraph radios --name part --around ford",
    "export radios",
    "export radios -o radios.json",
    "draw part -o part.svg",
    "verify radios",
    "delete part --yes",
    "query --saved",
    "generate line --size 9 --name made",
    "generate clique-matching --size 4 -k 2",
    "batch cables -p K2",
    "batch cables -o lines.jsonl",
    "server status --dir none",
]
UNPROMISED = ("details", "counts", "defaults", "required")  # their keys are data


def signature(name, function):
    """A parameter that was required may have gained a default, so that is no fact."""
    yield name
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            yield f"{name} takes {parameter.name} at {place}"
        if parameter.kind is not parameter.POSITIONAL_ONLY:
            yield f"{name} takes {parameter.name}"
        if parameter.default is not parameter.empty:
            yield f"{name} has {parameter.name}={parameter.default!r}"


def python_facts():
    for name in sg.__all__:
        thing = getattr(sg, name)
        if not inspect.isclass(thing):
            yield from signature(name, thing)
            continue
        yield from (f"{name} is a {base.__name__}" for base in thing.__mro__ if is_public(base))
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        yield from (f"{name}.{field.name}" for field in fields if field.name[0] != "_")
        for member, value in vars(thing).items():
            if member[0] != "_" and member != "of":  # `of` takes the engine's arrays
                full = f"{name}.{member}"
                yield from signature(full, value) if inspect.isfunction(value) else [full]
    for name in models.__all__:
        yield from (f"models.{name}.{key}" for key in vars(getattr(models, name)) if key[0] != "_")


def is_public(kind):
    return kind.__name__ in sg.__all__ or kind.__module__ == "builtins"


def flag_facts(group, prefix="stripgraph"):
    for name, command in group.commands.items():
        full = f"{prefix} {name}"
        if hasattr(command, "commands"):
            yield from flag_facts(command, full)
        for parameter in command.params:
            for flag in (*parameter.opts, *parameter.secondary_opts):
                yield f"{full} {flag}"
                if not parameter.required:
                    yield f"{full} {flag} defaults to {parameter.default!r}"


def keys(value, path=""):
    if isinstance(value, list):
        for item in value:
            yield from keys(item, path)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            if key not in UNPROMISED:
                yield from keys(item, f"{path}.{key}")


def json_facts():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for line in SESSION:
            words = [word.format(examples=EXAMPLES) for word in line.split()]
            printed = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
            with contextlib.redirect_stdout(printed), contextlib.suppress(SystemExit):
                main([*words, "--json", "--db", os.path.join(folder, "facts.db")])
            answer = json.loads(printed.buffer.getvalue())
            yield from (f"{words[0]} prints {key}" for key in keys(answer))


def facts():
    return sorted({*python_facts(), *flag_facts(typer.main.get_command(app)), *json_facts()})


if __name__ == "__main__":
    print(*facts(), sep="\n")
