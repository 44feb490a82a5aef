"""The `ssvep` program."""

import importlib
import pkgutil
from collections.abc import Sequence
from importlib.metadata import version as installed_version
from typing import Annotated

import typer

from ssvep._console import run_program
from ssvep_cli import _commands


def _show_version(asked: bool) -> None:
    if asked:
        print(f"ssvep-suite {installed_version('ssvep-suite')}")
        raise typer.Exit


def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Print the version.")] = False,
) -> None:
    """An SSVEP brain-computer interface. Start with `ssvep demo`."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command that `arguments` name."""
    app = typer.Typer(
        callback=_options,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for module in pkgutil.iter_modules(_commands.__path__):
        command = getattr(importlib.import_module(f"{_commands.__name__}.{module.name}"), module.name)
        app.command()(command)
    # Recordings have [ and ] in their names, which must not be taken for wildcards on Windows.
    run_program(lambda: app(arguments, prog_name="ssvep", windows_expand_args=False))
