"""The figures of the book, each made by one function and found by its name."""

from lehrmodul.figures._drawing import draw
from lehrmodul.figures._registry import names

__all__ = ["draw", "names"]
