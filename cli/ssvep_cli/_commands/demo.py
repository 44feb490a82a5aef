"""`ssvep demo`."""

from pathlib import Path
from typing import Annotated

import typer


def demo(
    out: Annotated[Path, typer.Option(metavar="DIR", help="A new folder for the results.")] = Path("ssvep-demo"),
    seed: Annotated[int, typer.Option(min=0, help="Which simulated person.")] = 0,
) -> None:
    """Train and decode a simulated subject. Needs no hardware, display or network."""
    from ssvep._files import unused_path
    from ssvep_cli._demo import run_demo

    run_demo(out if out.is_dir() and not any(out.iterdir()) else unused_path(out), seed)
