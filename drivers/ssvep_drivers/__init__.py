"""EEG sources, marker and command channels, and LED stimulators."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ssvep_drivers._commands import CommandInlet, CommandOutlet
    from ssvep_drivers._live.signal import LiveSignal
    from ssvep_drivers._live.timeline import Chunk

__all__ = ["Chunk", "CommandInlet", "CommandOutlet", "LiveSignal"]

# Each name loads on first use, so that the boxes and the stimulator do not wait for the sources.
_HOMES = {
    "Chunk": "_live.timeline",
    "CommandInlet": "_commands",
    "CommandOutlet": "_commands",
    "LiveSignal": "_live.signal",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
