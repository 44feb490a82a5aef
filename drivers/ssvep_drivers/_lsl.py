"""The only place that imports pylsl, so that everything else works without liblsl."""

import functools
import os
import secrets
import sys
from pathlib import Path
from typing import Any

from ssvep._errors import SsvepError
from ssvep._files import write_text
from ssvep_drivers._clock import now

EEG_STREAM = "ssvep-eeg"
MARKER_STREAM = "ssvep-markers"
COMMAND_STREAM = "ssvep-commands"
SCORE_STREAM = "ssvep-scores"

_REMEDIES = {
    "win32": "Run `pip install --force-reinstall pylsl` in a 64-bit Python",
    "darwin": "Run `brew install labstreaminglayer/tap/lsl`",
}
_LINUX_REMEDY = "Run `pip install --upgrade pylsl` or `conda install -c conda-forge liblsl`"

# KnownPeers matters: without it, liblsl 1.17 finds only one of several local streams.
_LOOPBACK = """\
[ports]
IPv6 = disable
[multicast]
ResolveScope = machine
ListenAddress = 127.0.0.1
MachineAddresses = {{127.0.0.1}}
Interfaces = {{127.0.0.1}}
[lab]
KnownPeers = {{127.0.0.1}}
SessionID = {session}
[log]
level = -2
"""


def library() -> Any:
    """The pylsl module, or an error that says how to get liblsl on this system."""
    try:
        import pylsl
    except (ImportError, RuntimeError, OSError) as error:
        cause = (str(error).strip().splitlines() or [type(error).__name__])[0].rstrip(".")
        remedy = _REMEDIES.get(sys.platform, _LINUX_REMEDY)
        raise SsvepError(
            f"The LSL library cannot be loaded ({cause}). {remedy}, or set PYLSL_LIB to the library's file."
        ) from error
    return pylsl


@functools.cache
def clock_offset() -> float:
    """What to add to a time from `now()` to get LSL's clock."""
    local_clock = library().local_clock
    readings = [(now(), local_clock(), now()) for _ in range(20)]
    before, theirs, after = min(readings, key=lambda reading: reading[2] - reading[0])
    return float(theirs - (before + after) / 2)


def confine(folder: Path) -> Path:
    """Keep LSL discovery of this process and its children on this computer, in a session of their own.

    liblsl reads its settings once, so call this before any other use of it. The settings file goes in `folder`.
    """
    path = folder / "lsl_api.cfg"
    write_text(path, _LOOPBACK.format(session=f"ssvep-{secrets.token_hex(4)}"), overwrite=True)
    os.environ["LSLAPICFG"] = str(path)
    return path
