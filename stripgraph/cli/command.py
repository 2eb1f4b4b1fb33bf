"""What all commands share: groups of flags, the progress display, the answer, and failures."""

import dataclasses
import inspect
import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from typing import Any, NoReturn

import typer

import stripgraph as sg
from stripgraph.cli.output import Answer, printable
from stripgraph.cli.progress import showing_progress

Command = Callable[..., Answer | None]


def application(description: str) -> typer.Typer:
    return typer.Typer(
        help=description,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,  # rich's help takes longer to import than all the rest
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )


def add_commands(app: typer.Typer, *commands: Command) -> None:
    for command in commands:
        app.command(command.__name__.removesuffix("_"))(_for_typer(command))


def _for_typer(command: Command) -> Callable[..., None]:
    """A parameter whose type is a dataclass stands for the flags that are its fields."""
    parameters = inspect.signature(command).parameters.values()
    groups: dict[str, Any] = {
        p.name: p.annotation for p in parameters if dataclasses.is_dataclass(p.annotation)
    }
    flags = [p for p in parameters if p.name not in groups]
    for group in reversed(groups.values()):
        flags += inspect.signature(group).parameters.values()

    def run(**values: Any) -> None:
        as_json = values["json"]
        for name, group in groups.items():
            values[name] = group(**{f.name: values.pop(f.name) for f in dataclasses.fields(group)})
        with _one_message_on_failure():
            with showing_progress():
                answer = command(**values)
            if answer is not None:
                answer.print(as_json)

    run.__doc__ = command.__doc__
    run.__annotations__ = {flag.name: flag.annotation for flag in flags}
    run.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [flag.replace(kind=inspect.Parameter.KEYWORD_ONLY) for flag in flags]
    )
    return run


@contextmanager
def _one_message_on_failure() -> Iterator[None]:
    try:
        yield
        sys.stdout.flush()
    except (typer.BadParameter, typer.Exit):
        raise
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise typer.Exit(1) from None
    except (Exception, KeyboardInterrupt) as error:
        if os.environ.get("STRIPGRAPH_DEBUG"):
            raise
        _fail("; ".join([_cause(error), *getattr(error, "__notes__", ())]))


def _cause(error: BaseException) -> str:
    match error:
        case sg.StripgraphError():
            return str(error)
        case KeyboardInterrupt():
            return "interrupted"
        case MemoryError():
            return "out of memory"
        case BrokenExecutor():
            return "a worker process died, perhaps for lack of memory"
        case OSError(strerror=str(reason), filename=name):
            return f"{name}: {reason}" if name else reason
    return (
        f"unexpected {type(error).__name__}: {error}. This is a bug in stripgraph; "
        "set STRIPGRAPH_DEBUG=1 to see where"
    )


def _fail(message: str) -> NoReturn:
    print("Error:", "\n".join(map(printable, message.split("\n"))), file=sys.stderr)
    raise typer.Exit(1)
