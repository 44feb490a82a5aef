"""Preparing windows. Nothing here keeps state, so a bad sample can spoil only the windows that hold it."""

import functools
from collections.abc import Sequence

import numpy as np
from scipy import fft

from ssvep._arrays import Floats

_WORKING_RATE = 256.0


def sinusoids(frequencies: Sequence[float] | Floats, times: Floats) -> Floats:
    """A sine and a cosine for each frequency, in that order, as the rows of (2 × frequencies, times)."""
    angles = 2 * np.pi * np.multiply.outer(np.asarray(frequencies, dtype=float), times)
    return np.stack([np.sin(angles), np.cos(angles)], axis=-2).reshape(-1, *times.shape)


def orthonormal_rows(rows: Floats) -> Floats:
    """An orthonormal basis of what the rows span."""
    _, strengths, basis = np.linalg.svd(rows, full_matrices=False)
    return np.asarray(basis[strengths > 1e-8 * strengths[0]])


@functools.lru_cache(maxsize=32)
def _nuisances(samples: int, rate: float, mains: tuple[float, ...]) -> Floats:
    hum = sinusoids([f for f in mains if f < rate / 2], np.arange(samples) / rate)
    return orthonormal_rows(np.vstack([np.ones(samples), np.linspace(-1, 1, samples), hum]))


def remove_nuisances(windows: Floats, rate: float, mains: Sequence[float]) -> Floats:
    """Project the offset, a straight drift and mains hum out of each row."""
    basis = _nuisances(windows.shape[-1], rate, tuple(mains))
    centred = windows - windows[..., :1]  # exact for a flat row, however large its offset
    return np.asarray(centred - (centred @ basis.T) @ basis)


def slow_down(windows: Floats, rate: float, highest: float) -> tuple[Floats, float]:
    """Resample fast EEG to about 256 Hz, or to what keeps `highest` Hz, and return it with its new rate.

    Noise models of a fixed order then span the same time whatever the amplifier.
    """
    wanted = max(_WORKING_RATE, 2.5 * highest)
    if rate < 1.5 * wanted:
        return windows, rate
    kept = round(windows.shape[-1] * wanted / rate)
    return fft.idct(fft.dct(windows)[..., :kept]), rate * kept / windows.shape[-1]


def unit_power(windows: Floats) -> Floats:
    """Scale each window, all channels together, to a mean square of 1. A silent one stays silent."""
    power = np.einsum("...cs,...cs->...", windows, windows) / (windows.shape[-1] * windows.shape[-2])
    return np.asarray(windows / np.sqrt(np.where(power > 0, power, 1.0))[..., None, None])


def softmax(logits: Floats) -> Floats:
    """Probabilities along the last axis."""
    odds = np.exp(logits - logits.max(axis=-1, keepdims=True))
    return np.asarray(odds / odds.sum(axis=-1, keepdims=True))
