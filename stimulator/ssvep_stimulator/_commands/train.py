from ssvep_stimulator._options import RunOptions
from ssvep_stimulator._paradigms.modes import training
from ssvep_stimulator._session import play


def train(options: RunOptions) -> None:
    """Cue each target in shuffled rounds, for a training recording."""
    play("train", training, options)
