"""A paradigm of your own: follow one of two flickering discs as they circle.

ssvep-stim run examples/orbit_paradigm.py
"""

import math
from dataclasses import replace

from ssvep_stimulator import Script, Sprite, Stage, Text

# The tables of a study file. `--study` replaces them.
STUDY = {
    "display": {"shape": "circle", "checks": 6},
    "target": [{"name": "first", "frequency": 12}, {"name": "second", "frequency": 15}],
}


def discs(stage: Stage, time: float) -> list[Sprite]:
    angles = [0.5 * time + math.tau * n / len(stage.targets) for n in range(len(stage.targets))]
    return [
        replace(disc, x=0.3 * math.cos(angle), y=0.3 * math.sin(angle), angle=math.degrees(angle))
        for disc, angle in zip(stage.targets, angles, strict=True)
    ]


def paradigm(stage: Stage) -> Script:
    for number, disc in enumerate(discs(stage, 0), 1):
        stage.cue(number)
        stage.beep()
        yield from stage.show([disc, Text("Follow this one")], 2)
        with stage.trial():
            for time in stage.during(6):
                yield discs(stage, time)
