"""The `ssvep-stim` program. Each file in `_commands` holds a subcommand: a function of the same name."""

import dataclasses
import importlib
import inspect
import pkgutil
from collections.abc import Callable, Sequence
from typing import Any

import typer

from ssvep._console import run_program
from ssvep_stimulator import _commands


def _with_shared_options(command: Callable[..., None]) -> Callable[..., None]:
    """`command` with its `options` parameter, a dataclass, spread out into one option for each field."""
    own = dict(inspect.signature(command).parameters)
    kind = own.pop("options").annotation
    shared = inspect.signature(kind).parameters

    def spread(**values: Any) -> None:
        options = kind(**{field.name: values.pop(field.name) for field in dataclasses.fields(kind)})
        command(options=options, **values)

    parameters = [p.replace(kind=inspect.Parameter.KEYWORD_ONLY) for p in (*own.values(), *shared.values())]
    parameters.sort(key=lambda parameter: parameter.name != "study")
    vars(spread)["__signature__"] = inspect.Signature(parameters)
    spread.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    spread.__name__, spread.__doc__ = command.__name__, command.__doc__
    return spread


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the subcommand that `arguments` name."""
    app = typer.Typer(
        help="Flickering targets and their markers. Start with `ssvep-stim check`.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for module in pkgutil.iter_modules(_commands.__path__):
        command = getattr(importlib.import_module(f"{_commands.__name__}.{module.name}"), module.name)
        app.command()(_with_shared_options(command))
    run_program(lambda: app(arguments, prog_name="ssvep-stim", windows_expand_args=False))
