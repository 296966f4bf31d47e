"""Finding the sheet and the answers in a notebook, without running it."""
