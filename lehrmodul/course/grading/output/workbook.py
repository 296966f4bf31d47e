"""The totals as a workbook, in which numbers are numbers in any language's Excel."""

from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from lehrmodul._language import Text
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.output.tables import Cell
from lehrmodul.course.grading.output.totals import Totals
from lehrmodul.course.grading.storage import replacing
from lehrmodul.tasks.points import format_points

_TITLE = Text("Punkte", "Totals")
_WHO = Text("Person|Name|E-Mail", "Person|Name|E-mail")
_SUMS = Text(
    "Summe|Möglich|Unkorrigiert|Bestanden (ab {percent} %)|Anteil|Bemerkung",
    "Total|Possible|Pending|Passed (from {percent}%)|Share|Remark",
)


def write_workbook(folder: GradedFolder, totals: Totals) -> None:
    lang, workbook = folder.settings.lang, Workbook(write_only=True)
    sheet = workbook.create_sheet(_TITLE(lang))
    sums = _SUMS(lang, percent=format_points(100 * totals.pass_share, lang))
    header = [*_WHO(lang).split("|"), *totals.sheets, *sums.split("|")]
    for column, title in enumerate(header, start=1):
        width = 100 if column == len(header) else 30 if column <= 3 else len(title) + 5
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes = "C2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{len(totals.lines) + 1}"

    titles = [_cell(sheet, title) for title in header]
    for title_cell in titles:
        title_cell.font = Font(bold=True)
    with replacing(folder.root / "totals.xlsx") as draft:
        sheet.append(titles)
        for total in totals.lines:
            *cells, passed, share, remark = (_cell(sheet, value) for value in totals.cells(total))
            passed.value, share.number_format = totals.verdict(total), "0.00%"
            sheet.append([*cells, passed, share, remark])
        workbook.save(draft)


def _cell(sheet: Any, value: Cell) -> Any:
    if not isinstance(value, str):
        return WriteOnlyCell(sheet, value)
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", value) or None)
    if value:
        cell.data_type, cell.quotePrefix = "s", True  # never a formula, nor a number when edited
    return cell
