"""`python -m ssvep_stimulator` is `ssvep-stim`."""

from ssvep_stimulator._main import main

main()
