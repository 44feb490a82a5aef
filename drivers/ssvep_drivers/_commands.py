"""Commands over LSL: one int32 `Label_n` code for each, which OpenViBE takes too."""

import queue
import threading
from collections.abc import Sequence
from typing import Any

from ssvep._markers import label_code, label_target, parse_code
from ssvep_drivers import _lsl

_POLL = 0.1  # s; how long closing may take


class CommandOutlet:
    """Publishes commands. `names` are the targets' names in order, for the stream's description."""

    def __init__(self, stream: str = _lsl.COMMAND_STREAM, names: Sequence[str] = ()) -> None:
        lsl = _lsl.library()
        # No source id: listeners then learn at once that the decoder has gone, and look for the next one.
        info = lsl.StreamInfo(stream, "Markers", 1, lsl.IRREGULAR_RATE, "int32", "")
        targets = info.desc().append_child("targets")
        for name in names:
            targets.append_child("target").append_child_value("name", name)
        self._outlet = lsl.StreamOutlet(info)

    def send(self, target: int) -> None:
        """Publish a target, counted from 1."""
        self._outlet.push_sample([label_code(target)])

    def has_listeners(self) -> bool:
        """Whether any program is connected."""
        return bool(self._outlet.have_consumers())

    def close(self) -> None:
        """Take the stream off the network."""
        self._outlet = None


class CommandInlet:
    """Receives commands without ever blocking its caller, and finds the decoder again when it restarts."""

    def __init__(self, stream: str = _lsl.COMMAND_STREAM) -> None:
        self._lsl = _lsl.library()
        self._stream = stream
        self._received: queue.SimpleQueue[int] = queue.SimpleQueue()
        self._closing = threading.Event()
        self.connected = False
        self._thread = threading.Thread(target=self._listen, name="ssvep-commands", daemon=True)
        self._thread.start()

    def poll(self) -> list[int]:
        """The targets, counted from 1, that have been commanded since the last call."""
        return [self._received.get() for _ in range(self._received.qsize())]

    def close(self) -> None:
        """Stop listening."""
        self._closing.set()
        self._thread.join()

    def _listen(self) -> None:
        resolver = self._lsl.ContinuousResolver(forget_after=2.0)
        while not self._closing.is_set():
            found = [info for info in resolver.results() if info.name() == self._stream]
            if found:
                try:
                    self._follow(max(found, key=lambda info: float(info.created_at())))
                except RuntimeError:  # pylsl's errors for a lost stream and a time-out
                    self.connected = False
            self._closing.wait(_POLL)

    def _follow(self, info: Any) -> None:
        inlet = self._lsl.StreamInlet(info, recover=False)
        inlet.open_stream(timeout=2.0)
        self.connected = True
        while not self._closing.is_set():
            sample, _ = inlet.pull_sample(timeout=_POLL)
            if sample and (target := label_target(parse_code(sample[0]))):
                self._received.put(target)
