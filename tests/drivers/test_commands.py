from ssvep_drivers._commands import CommandInlet, CommandOutlet
from tests.support import wait_until


def test_commands_arrive_and_survive_a_restart_of_the_decoder():
    inlet = CommandInlet("it's a test")
    try:
        for target in (2, 40):
            outlet = CommandOutlet("it's a test", ["a <b>", "c"])
            wait_until(outlet.has_listeners)
            outlet.send(target)
            assert wait_until(inlet.poll) == [target]
            outlet.close()
            wait_until(lambda: not inlet.connected)
    finally:
        inlet.close()
