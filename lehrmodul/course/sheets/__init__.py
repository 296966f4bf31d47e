"""From the text sources in ``solutions/`` to the notebooks of instructors and students."""
