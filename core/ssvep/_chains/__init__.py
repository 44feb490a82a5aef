"""The presets."""

from ssvep._chains.base import Chain
from ssvep._chains.published import Maze, Thesis
from ssvep._errors import SsvepError
from ssvep._study import Study
from ssvep._study.schema import shared_frequency


def build_chain(study: Study, rate: float, channels: int) -> Chain:
    """The chain of the study's preset, yet to be trained or loaded."""
    preset, pacing = study.decoder.preset, study.decoder.pacing
    if (pair := shared_frequency(study)) and (preset, pacing) != ("default", "cue"):
        raise SsvepError(f'{pair}. Telling them apart by phase takes preset = "default" and pacing = "cue".')
    if pacing == "cue" and len(study.targets) == 1:
        raise SsvepError(
            'Cue pacing always names a target, and the study has only one. Add another, or set pacing = "self" to '
            "tell it from rest."
        )
    if preset != "default":
        return (Maze if preset == "maze" else Thesis)(study, rate, channels)
    # These load scikit-learn, which takes a second.
    from ssvep._chains.cue_paced import CuePacedDefault
    from ssvep._chains.self_paced import SelfPacedDefault

    return (CuePacedDefault if pacing == "cue" else SelfPacedDefault)(study, rate, channels)
