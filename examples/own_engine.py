"""The frame logic in another engine: `Flicker` and `FrameClock` need only the times of its buffer swaps.

The engine here is a stand-in that draws on the terminal. It refreshes at 59.94 Hz and misses one refresh. In a real
one, `draw` sets a sprite's brightness, and `swap` flips the window and returns `time.perf_counter()`.
"""

from ssvep_stimulator import Flicker, FrameClock


class Engine:
    def __init__(self) -> None:
        self.refreshes = 0

    def draw(self, level: float) -> None:
        print("#" if level else ".", end="")

    def swap(self) -> float:
        self.refreshes += 2 if self.refreshes == 140 else 1
        return self.refreshes / 59.94


engine = Engine()
clock = FrameClock([engine.swap() for _ in range(120)])  # raises if vsync is off
flicker = Flicker(frequency=10, phase=0, duty=0.5)
print(f"{flicker.shown(clock.rate).frequency:g} Hz on a display at {clock.rate:.2f} Hz")

first = clock.frame
while (frame := clock.frame - first) < 60:
    engine.draw(flicker.level(frame, clock.rate))
    dropped = clock.tick(engine.swap())  # send the start marker after the first swap
    print("!" * dropped, end="")
print()
