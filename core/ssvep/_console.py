"""What `ssvep` and `ssvep-stim` share as programs: warnings on standard error, and mistakes without a traceback."""

import io
import logging
import os
import sys
from collections.abc import Callable

from ssvep._errors import SsvepError, log


class _StandardError(logging.Handler):
    """Looks `sys.stderr` up at each message, because a live display replaces it."""

    def emit(self, record: logging.LogRecord) -> None:
        prefix = "Warning: " if record.levelno >= logging.WARNING else ""
        print(prefix + record.getMessage(), file=sys.stderr, flush=True)


def run_program(program: Callable[[], object]) -> None:
    """Run a command line and exit with 1 and one message if the user made a mistake."""
    for stream in (sys.stdout, sys.stderr):
        # A redirected stream on Windows takes a legacy code page, which cannot hold every name.
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    handler, level = _StandardError(), log.level
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        program()
    except SsvepError as error:
        print(f"Error: {error}", file=sys.stderr)
        raise SystemExit(1) from None
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the last flush fails too
        raise SystemExit(1) from None
    finally:
        log.removeHandler(handler)
        log.setLevel(level)
