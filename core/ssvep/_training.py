"""From recordings to a model."""

from collections.abc import Sequence

import numpy as np

from ssvep._chains import build_chain
from ssvep._chains.base import Chain, Learnt
from ssvep._errors import SsvepError
from ssvep._examples import Examples, cut_examples
from ssvep._model import Model
from ssvep._recording import Playable, require_recording
from ssvep._study import Study
from ssvep._windows import SHORTEST


def train(recordings: Playable | Sequence[Playable], study: Study) -> Model:
    """Learn from the labelled trials of one or more recordings. `Model.summary()` tells how well it went."""
    recordings = recordings if isinstance(recordings, Sequence) else [recordings]
    for recording in recordings:
        require_recording(recording)
    if not isinstance(study, Study):
        raise SsvepError(f"Got {type(study).__name__} in place of a study. Read one with read_study(path).")
    return fit_model(cut_examples(recordings, study), study)


def fit_model(examples: Examples, study: Study) -> Model:
    """Learn from trials that are already cut."""
    if study.decoder.pacing == "cue" and study.decoder.window is None and examples.trials:
        typical = max(SHORTEST, np.median([trial.length for trial in examples.trials])) / examples.rate
        chain = build_chain(study, examples.rate, len(examples.channels))
        # One step is spared so that the decoder's grid puts a whole window in every trial.
        window = float(min(chain.window / examples.rate, max(typical - (chain.step + 1) / examples.rate, typical / 2)))
        study = study.model_copy(update={"decoder": study.decoder.model_copy(update={"window": max(window, 0.1)})})
    chain = build_chain(study, examples.rate, len(examples.channels))
    return assemble_model(chain, examples.channels, chain.learn(examples.trials), simulated=examples.simulated)


def assemble_model(chain: Chain, channels: Sequence[str], learnt: Learnt, *, simulated: bool) -> Model:
    """A model with every setting spelt out, so that it decodes alike if a preset's defaults ever change."""
    return Model(
        study=chain.study.model_copy(update={"decoder": chain.settings}),
        rate=chain.rate,
        channels=tuple(channels),
        simulated=simulated,
        score=learnt.score,
        notes=tuple(learnt.notes),
        parameters=learnt.parameters,
    )
