"""The live pipeline: a source and its markers on one time line, and what is done with them."""
