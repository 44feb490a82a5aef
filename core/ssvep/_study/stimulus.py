"""The keys of a study that only the stimulator reads."""

from pydantic import Field

from ssvep._validation import Section


class Appearance(Section):
    """How one target is drawn."""

    duty: float = Field(default=0.5, gt=0, lt=1)


class DisplaySettings(Section):
    """The `[display]` table."""


class ProtocolSettings(Section):
    """The `[protocol]` table: the course of a run, in seconds."""

    rounds: int = Field(default=4, ge=1, le=1000)
    cue: float = Field(default=1.0, ge=0, le=600)
    trial: float = Field(default=6.0, gt=0, le=600)
    pause: float = Field(default=1.0, ge=0, le=600)
