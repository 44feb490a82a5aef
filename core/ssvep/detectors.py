"""SSVEP detectors as scikit-learn estimators over (trials, channels, samples). See `Detector` for their contract."""

from ssvep._detectors.base import Detector
from ssvep._detectors.covariance import CSP, MDM, TangentSpace
from ssvep._detectors.filter_bank import FilterBank
from ssvep._detectors.matched import MatchedFilter
from ssvep._detectors.spatial import SpatialSNR
from ssvep._detectors.templates import TDCA, TRCA, ExtendedCCA, PhaseTagging
from ssvep._detectors.untrained import CCA, MEC, Dichoptic, SpectralSNR

__all__ = [
    "CCA",
    "CSP",
    "MDM",
    "MEC",
    "TDCA",
    "TRCA",
    "Detector",
    "Dichoptic",
    "ExtendedCCA",
    "FilterBank",
    "MatchedFilter",
    "PhaseTagging",
    "SpatialSNR",
    "SpectralSNR",
    "TangentSpace",
]
