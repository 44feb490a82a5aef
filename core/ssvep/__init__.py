"""Decode steady-state visually evoked potentials."""

from ssvep._errors import SsvepError
from ssvep._markers import Event
from ssvep._recording import Recording
from ssvep._study import Study, Target, read_study

__all__ = ["Event", "Recording", "SsvepError", "Study", "Target", "read_study"]
