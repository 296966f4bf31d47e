"""One module or package per sheet, each with its ``SHEET``."""
