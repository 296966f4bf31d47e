"""What the readers are given and what they hand on."""

from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from lehrmodul._errors import DataWarning
from lehrmodul.data.tables.messages import fault

MAX_BYTES = 50_000_000
MAX_CELLS = 5_000_000

# A workbook's numbers arrive as numbers; all else is text, and an empty cell is "".
Cell = str | float


class Row(NamedTuple):
    number: int
    cells: list[Cell]


@dataclass(frozen=True)
class ReadOptions:
    """The options of `read_table`; None means "detect"."""

    sheet: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: int | None = None
    skip_rows: frozenset[int] = frozenset()
    missing: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise fault("bad-decimal", value=self.decimal)
        for row in (self.header or 0, *self.skip_rows):
            if not hasattr(row, "__index__") or row < 0:
                raise fault("bad-row", value=row)


@dataclass
class Grid:
    """The rows of a file that are not empty, before header and types are known."""

    rows: list[Row]
    # None for a workbook.
    delimiter: str | None = None
    notes: list[DataWarning] = field(default_factory=list)


@dataclass
class Column:
    name: str
    values: pd.Series
    notes: list[DataWarning] = field(default_factory=list)
    # Of a text column: the rows and texts that keep it from being numbers.
    words: list[tuple[int, str]] = field(default_factory=list)
    # Of an SPSS variable: the values with their labels put in, and whether each has one.
    labelled: pd.Series | None = None
    fully_labelled: bool = False


@dataclass
class Table:
    """A file's columns, with each row's number in the file and what was noticed in reading."""

    columns: list[Column]
    rows: list[int]
    notes: list[DataWarning] = field(default_factory=list)
    has_row_names: bool = False

    def all_notes(self) -> list[DataWarning]:
        return self.notes + [note for column in self.columns for note in column.notes]

    def frame(self, *, value_labels: bool = True) -> pd.DataFrame:
        frame = pd.DataFrame(
            {
                column.name: column.labelled
                if value_labels and column.fully_labelled
                else column.values
                for column in self.columns
            }
        )
        if self.has_row_names:
            names = frame.pop(self.columns[0].name).tolist()
            if names not in (list(range(len(names))), list(range(1, len(names) + 1))):
                frame.index = pd.Index(names)
        return frame


def check_cell_count(cells: int) -> None:
    if cells > MAX_CELLS:
        raise fault("too-many-cells", limit=MAX_CELLS // 10**6)
