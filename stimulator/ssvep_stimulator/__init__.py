"""The `ssvep-stim` stimulator."""
