"""The presets."""

from itertools import combinations

from ssvep._chains.base import Chain
from ssvep._chains.published import Maze, Thesis
from ssvep._errors import SsvepError
from ssvep._study import Study
from ssvep._study.schema import same_frequencies


def build_chain(study: Study, rate: float, channels: int) -> Chain:
    """The chain of the study's preset, yet to be trained or loaded."""
    for a, b in combinations(study.targets, 2):
        if same_frequencies(a, b):
            raise SsvepError(f'Targets "{a.name}" and "{b.name}" share a frequency. Give each its own.')
    return (Maze if study.decoder.preset == "maze" else Thesis)(study, rate, channels)
