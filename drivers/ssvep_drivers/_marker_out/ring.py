"""Markers in shared memory."""

from ssvep_drivers._ring import DEFAULT_NAME, RingWriter


class RingMarkers:
    """Writes to the ring that `RingReader` reads."""

    def __init__(self, name: str = DEFAULT_NAME) -> None:
        self.name = f'shared memory "{name}"'
        self._writer = RingWriter(name)

    def ready(self) -> bool:
        """Always: readers leave no trace in the ring."""
        return True

    def send(self, code: int, time: float) -> bool:
        """False once another stimulator has taken the ring over."""
        return self._writer.write(code, time)

    def close(self) -> None:
        """Remove the ring."""
        self._writer.close()
