"""The lines that pass between the driver and firmware/ssvep_leds: hexadecimal numbers and a CRC."""

import binascii
import re
from enum import IntEnum

from ssvep_drivers._led.base import Led

VERSION = 1
BAUD = 115200
CYCLE = 1 << 32

_LINE = re.compile(rb":((?:[0-9A-F]{1,8},)+)([0-9A-F]{1,4})\r?\n")


class Command(IntEnum):
    HELLO = 1
    LOAD = 2
    START = 3
    STOP = 4
    PING = 5


class State(IntEnum):
    FRESH = 0
    DARK = 1
    FLICKERING = 2
    TIMED_OUT = 3


def encode(*numbers: int) -> bytes:
    """A line. It has no space and no lower case, so the bootloader cannot take it for an order to write its flash."""
    body = b"".join(b"%X," % number for number in numbers)
    return b":%s%X\n" % (body, binascii.crc_hqx(body, 0xFFFF))


def decode(line: bytes) -> list[int]:
    """The numbers of a line, or none if it is damaged."""
    match = _LINE.search(line)
    if match is None or binascii.crc_hqx(match[1], 0xFFFF) != int(match[2], 16):
        return []
    return [int(field, 16) for field in match[1].split(b",")[:-1]]


def step(frequency: float, tick_rate: float) -> int:
    """How far a wave moves in one tick of the board."""
    return round(frequency / tick_rate * CYCLE)


def oscillator(led: Led | None, tick_rate: float) -> tuple[int, int, int]:
    """The step, lit width and first position of one LED."""
    if led is None or led.duty == 1:
        return 0, int(led is not None), 0
    return step(led.frequency, tick_rate), int(led.duty * CYCLE), round(led.phase % 360 / 360 * CYCLE) % CYCLE
