"""A run's results, as a table on standard output and beside its frame log."""

from pathlib import Path

from ssvep._errors import SsvepError, log
from ssvep._files import unused_path, write_text


class Results:
    """Saves after every row, so that a crash loses no finished level. Without a `folder` it only prints."""

    def __init__(self, folder: Path | None = None, name: str = "maze") -> None:
        self._folder, self._name = folder, name
        self._lines: list[str] = []
        self.path: Path | None = None

    def begin(self) -> None:
        """Take the name of the frame log, which is opened just before a paradigm's first frame."""
        if self._folder:
            newest = max(self._folder.glob(f"*-{self._name}*.csv"), key=lambda path: path.stat().st_mtime_ns)
            self.path = unused_path(newest.with_suffix(".tsv"))

    def add(self, **row: object) -> None:
        """Note one row. The first one's keys make the header."""
        fresh = ([] if self._lines else ["\t".join(row)]) + ["\t".join(map(str, row.values()))]
        self._lines += fresh
        if self.path:
            try:
                write_text(self.path, "\n".join(self._lines) + "\n", overwrite=True)
            except SsvepError as error:
                log.warning("%s The game goes on, and prints its results.", error)
        print(*fresh, sep="\n", flush=True)
