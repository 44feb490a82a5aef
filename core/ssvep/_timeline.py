"""A picture of cues against commands."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from ssvep._pacing import Decision
from ssvep._study import Study
from ssvep._trials import Trial


def draw_timeline(study: Study, trials: Sequence[Trial], decisions: Sequence[Decision], title: str) -> Figure:
    """One lane for each target: its trials shaded, its score as a line, its commands as dots."""
    lanes = len(study.targets) + 1
    figure = Figure(figsize=(11, 1.4 + 0.7 * lanes), layout="constrained")
    axes = figure.subplots()
    for lane in range(lanes):
        spans = [(trial.start, trial.stop - trial.start) for trial in trials if trial.target == lane]
        axes.broken_barh(spans, (lane - 0.42, 0.84), color="#cfe3f5", label=None if lane else "cue")
        heights = [lane - 0.4 + 0.8 * decision.scores[lane] for decision in decisions]
        axes.plot([d.time for d in decisions], heights, color="#555555", linewidth=0.7, label=None if lane else "score")
    given = [decision for decision in decisions if decision.command]
    axes.plot([d.time for d in given], [d.command for d in given], "o", color="#d55e00", label="command")
    axes.set_yticks(range(lanes), [study.name_of(lane) for lane in range(lanes)], parse_math=False)
    axes.set_title(title, parse_math=False)
    axes.set_xlabel("Time (s)")
    axes.margins(x=0)
    figure.legend(loc="outside lower right", ncols=3, frameon=False)
    return figure
