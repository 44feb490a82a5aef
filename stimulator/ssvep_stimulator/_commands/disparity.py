from typing import Annotated

from typer import Option

from ssvep_stimulator._options import RunOptions
from ssvep_stimulator._paradigms import passive
from ssvep_stimulator._paradigms.stereo import disparity_study, show_disparities


def disparity(
    options: RunOptions,
    disparities: Annotated[str, Option(metavar="DEGREES", help="Positive ones lie behind the screen.")] = "-1,0,1",
    frequency: passive.FrequencyOption = 15,
    rounds: passive.RoundsOption = 4,
    seconds: passive.SecondsOption = 8,
    pause: passive.PauseOption = 5,
) -> None:
    """Flicker one patch at several depths, in stereo."""

    def fits(values: list[float]) -> bool:
        return 2 <= len(values) <= 15 and all(abs(value) <= 5 for value in values)

    angles = passive.numbers(disparities, "--disparities", "-1,0,1", fits, "2 to 15 different angles from -5 to 5")
    study = disparity_study(frequency, rounds, seconds, pause)
    passive.play_passive("disparity", lambda stage: show_disparities(stage, angles), study, options)
