"""Building the book: one run of jupyter-book per language, joined into one static site."""
