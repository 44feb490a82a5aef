from ssvep_stimulator._options import RunOptions
from ssvep_stimulator._paradigms.modes import cued_test
from ssvep_stimulator._session import play


def test(options: RunOptions) -> None:
    """Cue each target, and score the decoder's commands against the cues."""
    play("test", cued_test, options)
