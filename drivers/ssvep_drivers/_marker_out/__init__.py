"""Channels that carry markers away from a stimulator. None of them can hold up its frames."""
