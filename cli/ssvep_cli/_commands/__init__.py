"""One module for each command, holding a function of the same name.

All are imported for `--help`, so each imports what is slow to load inside its function.
"""
