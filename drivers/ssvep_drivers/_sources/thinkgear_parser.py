"""NeuroSky's ThinkGear byte stream, taken apart."""

from dataclasses import dataclass

POOR_SIGNAL = 0x02
RAW = 0x80
CONNECTED, NOT_FOUND, DISCONNECTED, DENIED, STANDBY = range(0xD0, 0xD5)
RAW_PACKET_BYTES = 8

_SYNC = b"\xaa\xaa"
_RAW_HEADER = _SYNC + bytes([4, RAW, 2])
_LONGEST_PAYLOAD = 169
_EXTENDED = 0x55


@dataclass(frozen=True)
class Row:
    """One value from a sound packet."""

    code: int
    value: bytes


@dataclass(frozen=True)
class Damage:
    """A run of bytes that belong to no sound packet."""

    size: int


class Parser:
    """Gives the same rows and damage however the bytes are split up."""

    def __init__(self) -> None:
        self._buffer = b""
        self._skipped = 0

    def feed(self, data: bytes) -> list[Row | Damage]:
        """What `data` completes. Damage is told just before the packet that ends it."""
        buffer, at = self._buffer + data, 0
        found: list[Row | Damage] = []
        while len(buffer) - at >= 3:
            length = buffer[at + 2]
            if buffer.startswith(_SYNC, at) and length <= _LONGEST_PAYLOAD:
                end = at + 3 + length
                if end >= len(buffer):
                    break
                payload = buffer[at + 3 : end]
                if ~sum(payload) & 0xFF == buffer[end] and (rows := _rows(payload)) is not None:
                    found += [Damage(self._skipped), *rows] if self._skipped else rows
                    at, self._skipped = end + 1, 0
                    continue
            # One byte at a time, because a damaged length may have swallowed sound packets.
            # Spare sync bytes are allowed, and are no damage by themselves.
            if self._skipped or not buffer.startswith(b"\xaa\xaa\xaa", at):
                self._skipped += 1
            at += 1
        self._buffer = buffer[at:]
        return found


def _rows(payload: bytes) -> list[Row] | None:
    """None for damage that the 8-bit checksum let through: a swallowed packet, or rows that do not fit exactly."""
    if _RAW_HEADER in payload:
        return None
    rows, at = [], 0
    try:
        while at < len(payload):
            extended = payload[at] == _EXTENDED
            while payload[at] == _EXTENDED:
                at += 1
            code = payload[at]
            start, size = (at + 1, 1) if code < 0x80 else (at + 2, payload[at + 1])
            at = start + size
            if not extended:
                if code == RAW and size != 2:
                    return None
                rows.append(Row(code, payload[start:at]))
    except IndexError:
        return None
    return rows if at == len(payload) else None
