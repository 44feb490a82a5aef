import time

import psutil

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
            assert inlet.names == ("a <b>", "c")
            outlet.close()
    finally:
        inlet.close()


def test_waiting_for_a_stream_leaves_lsls_few_ports_to_others():
    def ports():
        return len(psutil.Process().net_connections("udp"))

    before, held = ports(), []
    with CommandInlet("absent"):
        for _ in range(10):
            time.sleep(0.2)
            held.append(ports() - before)
    assert 0 < max(held) <= 5
