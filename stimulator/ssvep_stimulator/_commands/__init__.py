"""One file for each subcommand, found by itself: a function of the same name whose docstring is the help.

Its `options` parameter, a `RunOptions` or `ScreenOptions`, brings the shared options; other parameters are its own.
"""
