import secrets
import struct
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from ssvep import Event, SsvepError
from ssvep_drivers._ring import SLOTS, RingReader, RingWriter
from tests.support import wait_until

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="looks into /dev/shm")


@pytest.fixture
def name():
    name = f"ssvep-test-{secrets.token_hex(4)}"
    yield name
    assert not Path("/dev/shm", name).exists()


def test_a_reader_waits_for_a_writer_and_follows_its_restarts(name):
    with closing(RingReader(name)) as reader:
        assert reader.poll() == []
        for code in (33025, 33026):
            with closing(RingWriter(name)) as writer:
                writer.write(code, 12.5)
                assert reader.poll() == [Event(12.5, code)]
                assert reader.poll() == []
                writer.write(7, 13.0)
            assert reader.poll() == [Event(13.0, 7)]
        assert reader.lost == 0


@on_linux
def test_a_block_that_its_writer_has_yet_to_size_is_waited_for(name):
    Path("/dev/shm", name).touch()
    with closing(RingReader(name)) as reader, closing(RingWriter(name)) as writer:
        writer.write(7, 1.0)
        assert reader.poll() == [Event(1.0, 7)]


def test_a_late_reader_skips_the_past(name):
    with closing(RingWriter(name)) as writer:
        writer.write(1, 1.0)
        with closing(RingReader(name)) as reader:
            writer.write(2, 2.0)
            assert reader.poll() == [Event(2.0, 2)]


def test_an_overrun_is_counted_and_told(name, caplog):
    with closing(RingWriter(name)) as writer, closing(RingReader(name)) as reader:
        for code in range(SLOTS + 10):
            writer.write(code, 1.0)
        assert [event.code for event in reader.poll()] == list(range(10, SLOTS + 10))
        assert reader.lost == 10
    assert "10 markers" in caplog.text


def test_a_second_writer_takes_over(name):
    first = RingWriter(name)
    with closing(RingReader(name)) as reader, closing(RingWriter(name)) as second:
        assert not first.write(1, 1.0)
        first.close()
        assert second.write(2, 2.0)
        assert reader.poll() == [Event(2.0, 2)]


@on_linux
def test_the_layout_is_as_documented(name):
    with closing(RingWriter(name)) as writer:
        writer.write(33025, 1.5)
        block = Path("/dev/shm", name).read_bytes()
    magic, slots, session, count = struct.unpack_from("<8sQQQ", block)
    assert (magic, slots, count, len(block)) == (b"SSVEPMK1", 4096, 1, 64 + 24 * 4096)
    assert session
    assert struct.unpack_from("<QQQ", block, 64) == (1, 1_500_000_000, 33025)


@on_linux
def test_a_killed_writer_leaves_nothing_behind(name):
    program = f"from ssvep_drivers._ring import *; w = RingWriter({name!r}); w.write(5, 1.0); input()"
    with (
        closing(RingReader(name)) as reader,
        subprocess.Popen([sys.executable, "-c", program], stdin=subprocess.PIPE, stderr=subprocess.DEVNULL) as child,
    ):
        assert wait_until(reader.poll) == [Event(1.0, 5)]
        child.kill()
        wait_until(lambda: not Path("/dev/shm", name).exists())


def test_a_bad_name_is_explained():
    with pytest.raises(SsvepError, match="up to 30 letters"):
        RingReader("my/ring")
