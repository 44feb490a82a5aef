"""Helpers for tests of every package."""

import os
import shutil
import time

import pytest


def wait_until(condition, timeout=60):
    """The first true value of `condition()`. The limit only ends a test that would hang."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.01)
    return value


def need_program(name):
    """The path of a system program. Without it the test is skipped, except in CI, which must have it."""
    path = shutil.which(name)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path
