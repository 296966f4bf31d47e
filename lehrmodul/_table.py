"""A table of finished texts, which notebooks, the book and ``analyse`` lay out in their ways."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class TextTable:
    """Its first ``labels`` columns name the rows. The others hold numbers, but for ``worded``."""

    header: list[str]
    rows: list[list[str]]
    labels: int = 1
    name: str = ""
    worded: frozenset[int] = frozenset()

    def is_numeric(self, column: int) -> bool:
        return column >= self.labels and column not in self.worded


def aligned(rows: Sequence[Sequence[str]], *, left: int = 0, rule: bool = False) -> list[str]:
    """Rows as lines of plain text, flush right from column ``left`` on."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    if rule:
        rows = [rows[0], ["-" * width for width in widths], *rows[1:]]
    padded = (
        [(c.ljust if i < left else c.rjust)(widths[i]) for i, c in enumerate(row)] for row in rows
    )
    return ["  ".join(row).rstrip() for row in padded]
