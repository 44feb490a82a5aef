"""EEG sources, marker and command channels, and LED stimulators."""
