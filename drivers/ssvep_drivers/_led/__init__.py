"""LED stimulators on a serial port."""

from ssvep_drivers._led.base import Led, Leds, LedsInterrupted
from ssvep_drivers._led.divider import DividerLed
from ssvep_drivers._led.timer import TimerLeds

__all__ = ["Led", "Leds", "LedsInterrupted", "open_leds"]


def open_leds(port: str, divider: bool = False) -> Leds:
    """The board on `port`, ready and not flickering. `divider` selects Rejer and Zawislak's one-LED sketch."""
    return DividerLed(port) if divider else TimerLeds(port)
