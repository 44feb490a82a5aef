from pathlib import Path
from typing import Annotated

from typer import Argument

from ssvep_stimulator._options import RunOptions
from ssvep_stimulator._paradigms.user_file import blamed_on, load_paradigm
from ssvep_stimulator._session import play


def run(
    file: Annotated[Path, Argument(help="A Python file that defines paradigm(stage).")], options: RunOptions
) -> None:
    """Run a paradigm of your own."""
    with blamed_on(file):
        paradigm, study = load_paradigm(file)
        play(file.stem, paradigm, options, default=study)
