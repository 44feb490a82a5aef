"""Reading text as editors, Windows and spreadsheets save it."""

import codecs
from pathlib import Path

from ssvep._errors import SsvepError, log
from ssvep._files import explained

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def guess_encoding(head: bytes, name: str) -> str:
    """The encoding of a file that starts with `head`. A legacy code page is a guess, and draws a warning."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:400:2], head[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        log.warning(
            "%s is not UTF-8, so it is read as Western European (Windows-1252). "
            "If a name looks wrong, save the file as UTF-8.",
            name,
        )
        return "cp1252"
    return "utf-8"


def read_text(path: Path, *, limit: int) -> str:
    """The text of a file of at most `limit` bytes, with every line ending as a line feed."""
    with explained(path, "read"), path.open("rb") as file:
        data = file.read(limit + 1)
    if len(data) > limit:
        raise SsvepError(f"{path} is over the limit of {limit >> 20} MB for its kind. Check that it is the right file.")
    try:
        text = data.decode(guess_encoding(data, str(path)))
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise SsvepError(f"{path} is not readable text. Check that it is the right file, and save it as UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n")
