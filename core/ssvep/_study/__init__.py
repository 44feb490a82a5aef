"""The study file: one description of an experiment for the stimulator, the boxes and the decoder."""

from ssvep._study.file import read_study, study_from, write_study
from ssvep._study.schema import Study, Target

__all__ = ["Study", "Target", "read_study", "study_from", "write_study"]
