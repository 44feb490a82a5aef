"""Options that `record`, `run` and `stream` share."""

import math
import re
from typing import Annotated

import typer


def _seconds(value: float | None) -> float | None:
    if value is not None and not 0 <= value < math.inf:
        raise typer.BadParameter("give a number of seconds, 0 or more.")
    return value


def _duration(value: float | None) -> float | None:
    if value is not None and not 0 < value < math.inf:
        raise typer.BadParameter("give a number of seconds above 0.")
    return value


def _prefix(value: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9_.-]{1,60}", value):
        raise typer.BadParameter("use up to 60 letters, digits, dots and dashes.")
    return value


SourceOption = Annotated[
    str,
    typer.Option(
        metavar="KIND[:ARGUMENT][,key=value]",
        help="lsl[:NAME], openvibe[:HOST:PORT], file:REC, simulated[:STUDY], brainflow:BOARD, thinkgear:PORT or "
        "gmobilab:PORT.",
    ),
]
MarkersOption = Annotated[
    str,
    typer.Option(
        metavar="KIND[:NAME]",
        help="lsl[:NAME], shared-memory[:NAME], source (its own), none, or auto: the source's and ssvep-stim's on LSL.",
    ),
]
WaitOption = Annotated[
    float | None, typer.Option(metavar="SECONDS", callback=_seconds, help="Give up if the source is not there by then.")
]
DurationOption = Annotated[
    float | None, typer.Option(metavar="SECONDS", callback=_duration, help="Stop after this much signal.")
]
KeepGoingOption = Annotated[bool, typer.Option("--keep-going", help="Go on recording after ExperimentStop.")]
PrefixOption = Annotated[
    str, typer.Option(metavar="WORD", callback=_prefix, help="Starts the names of the LSL streams that are published.")
]
