"""A detector of your own. With this folder on PYTHONPATH, a study file can choose it:

[decoder]
detector = "own_detector:BestChannel"
"""

import numpy as np
from numpy.typing import NDArray

from ssvep.detectors import Detector


class BestChannel(Detector):
    """The power at each target's frequency, on the one channel where training found it strongest."""

    needs_training = True

    def learn(self, trials: NDArray[np.float64], labels: NDArray[np.intp]) -> None:
        power = self._power(trials)
        self.channels_ = np.array([power[labels == k, :, k - 1].mean(axis=0).argmax() for k in self.classes_])

    def detect(self, trials: NDArray[np.float64]) -> NDArray[np.float64]:
        return self._power(trials)[:, self.channels_, self.classes_ - 1]

    def _power(self, trials: NDArray[np.float64]) -> NDArray[np.float64]:
        times = np.arange(trials.shape[-1]) / self.working_rate
        fundamentals = [lines[0] for lines in self.lines]
        return np.abs(trials @ np.exp(-2j * np.pi * np.outer(times, fundamentals))) ** 2
