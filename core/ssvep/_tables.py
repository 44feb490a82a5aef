"""Tab-separated rows that stay whole in a terminal and stay text in a spreadsheet."""

import re
from collections.abc import Iterable


def printable(text: str) -> str:
    """The text on one line, with no control characters."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", text)


def tsv_row(cells: Iterable[object]) -> str:
    """One line, without its end. Give numbers as numbers: text that would read as a formula gets a leading '."""
    return "\t".join(_cell(cell) for cell in cells)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.6f}".rstrip("0").rstrip(".")
    if not isinstance(value, str):
        return "" if value is None else str(value)
    text = printable(value)
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@", '"')) else text
