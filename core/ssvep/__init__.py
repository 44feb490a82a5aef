"""Decode steady-state visually evoked potentials."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ssvep._decoder import Decoder, decode
    from ssvep._errors import SsvepError
    from ssvep._formats import read_recording, write_recording
    from ssvep._markers import Event
    from ssvep._model import Model, read_model
    from ssvep._pacing import Decision
    from ssvep._recording import Recording
    from ssvep._simulation import simulate
    from ssvep._study import Study, Target, read_study
    from ssvep._training import train

__all__ = [
    "Decision",
    "Decoder",
    "Event",
    "Model",
    "Recording",
    "SsvepError",
    "Study",
    "Target",
    "decode",
    "read_model",
    "read_recording",
    "read_study",
    "simulate",
    "train",
    "write_recording",
]

# Each name loads on first use, so that `--help` and the stimulator do not wait for SciPy.
_HOMES = {
    "_decoder": ("Decoder", "decode"),
    "_errors": ("SsvepError",),
    "_formats": ("read_recording", "write_recording"),
    "_markers": ("Event",),
    "_model": ("Model", "read_model"),
    "_pacing": ("Decision",),
    "_recording": ("Recording",),
    "_simulation": ("simulate",),
    "_study": ("Study", "Target", "read_study"),
    "_training": ("train",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(importlib.import_module(f"{__name__}.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
