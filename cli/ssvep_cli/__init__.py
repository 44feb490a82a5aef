"""The `ssvep` command. It has no Python API."""
