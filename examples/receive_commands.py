"""Act on the commands of `ssvep run` in your own program. Start the two in any order."""

import time

from ssvep_drivers import CommandInlet

with CommandInlet() as commands:
    while True:
        for target in commands.poll():  # never waits, so it fits in a game's loop
            print(f"Target {target}: {commands.names[target - 1]}", flush=True)
        time.sleep(0.01)
