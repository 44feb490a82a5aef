from typing import Annotated

from typer import Option

from ssvep_stimulator._options import RunOptions
from ssvep_stimulator._paradigms.flow import flow_study, play_flow
from ssvep_stimulator._paradigms.passive import FrequencyOption, PauseOption, RoundsOption, SecondsOption, play_passive


def flow(
    options: RunOptions,
    faces: Annotated[bool, Option("--faces", help="The game is steady, and a flickering face comes and goes.")] = False,
    frequency: FrequencyOption = 15,
    rounds: RoundsOption = 6,
    seconds: SecondsOption = 50,
    pause: PauseOption = 5,
) -> None:
    """Play a small shooter at a boring and a normal pace, to compare the response."""
    study = flow_study(frequency, rounds, seconds, pause)
    play_passive("flow", lambda stage: play_flow(stage, faces=faces), study, options)
