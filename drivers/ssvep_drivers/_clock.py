"""The one clock that stamps frames, markers and samples on this computer."""

import time


def now() -> float:
    """Seconds on the system's steady clock, which all processes share and OpenViBE's TCP tagging reads too.

    `perf_counter` is CLOCK_MONOTONIC on Linux and QueryPerformanceCounter on Windows, where `monotonic` is too coarse.
    """
    return time.perf_counter()
