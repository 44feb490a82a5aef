"""`python -m ssvep_cli`, for when the `ssvep` command is not on the PATH."""

from ssvep_cli._main import main

if __name__ == "__main__":
    main()
