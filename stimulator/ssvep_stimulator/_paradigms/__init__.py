"""The built-in paradigms. `_stage.py` says what one is."""
