"""Sends a recording to the Acquisition Server's LSL driver so that it starts a whole number of seconds into a client's.

Until the client's file shows which sample it joined at, a counter is sent. Usage: RECORDING CLIENT_FILE SECONDS
"""

import sys
import time
from contextlib import suppress
from pathlib import Path

import numpy as np

import ssvep
from tests.drivers.live import RATE, outlet

recording = ssvep.read_recording(sys.argv[1])
markers, signal = outlet("cues", "m", "Markers", 0, "int32"), outlet("amplifier", recording.channels)
print("ready", flush=True)
sent, joined = 0, None
while joined is None:
    signal.push_chunk(np.tile(sent + np.arange(32.0)[:, None], len(recording.channels)), 1 + (sent + 31) / RATE)
    sent += 32
    time.sleep(32 / RATE)
    with suppress(ssvep.SsvepError):
        joined = int(ssvep.read_recording(sys.argv[2]).signal[0, 0])
start = joined + int(sys.argv[3]) * RATE
for event in recording.events:
    markers.push_sample([event.code], 1 + start / RATE + event.time)
rows = np.pad(recording.signal.T, ((start - sent, RATE), (0, 0)), constant_values=np.nan)
client = Path(sys.argv[2])
for at in range(0, len(rows), RATE):
    size, began = client.stat().st_size, time.monotonic()
    signal.push_chunk(rows[at : at + RATE], 1 + (sent + min(at + RATE, len(rows)) - 1) / RATE)
    # As fast as the client follows, and no faster: it gives no commands from a backlog.
    while client.stat().st_size < size + 8 * rows[:RATE].size and time.monotonic() < began + 0.9:
        time.sleep(0.002)
time.sleep(300)
