"""Runs the notebook that students get, as it is."""

from lehrmodul._errors import InputError
from lehrmodul.course.sheets.release import student_notebook
from lehrmodul.course.solved.faults import SLIPS, described, file_of, one_line, time_limit
from lehrmodul.course.solved.kernel import kernel_for
from lehrmodul.course.solved.solving import EXAMPLE_ID
from lehrmodul.tasks.checking import judge
from lehrmodul.tasks.result import UNANSWERED
from lehrmodul.tasks.sheets.cells import sheet_cells
from lehrmodul.tasks.sheets.sheet import TEXT_FILE, Sheet

_NOT_BLANK = "does not count as unanswered. Is some of the solution outside its markers?"
_USE_TRY = "A cell that uses an answer must be {code-cell} try."


def blank_faults(sheet: Sheet, lang: str, seconds: float) -> dict[str, str]:
    """By the cells' ids. ``sheet`` is as the course sets it."""
    place, faults = file_of(sheet, TEXT_FILE), {}
    try:
        sources = {cell.id: cell.source for cell in student_notebook(sheet.name, lang).cells}
    except RuntimeError as error:  # nbgrader's
        raise InputError(f"{place}: the solution markers do not pair up: {error}.") from None
    with kernel_for(sheet, EXAMPLE_ID, seconds) as kernel:
        for id, role, _, may_fail in sheet_cells(sheet, lang):
            try:
                if role == "given":
                    kernel.run(sources[id])
                elif role == "answer" and sheet.entries[id].kind != "written":
                    kernel.run(sources[id])
                    with time_limit(seconds):
                        result = judge(sheet.task(id), kernel.namespace[id]).result(lang)
                    if (result.score, result.mistake) != (0, UNANSWERED):
                        faults[id] = (
                            f"{place}: the blank scores {result.score:.4g}, and {_NOT_BLANK}"
                        )
            except SLIPS as error:
                if role == "answer":
                    faults[id] = described(error, sheet, place, "the blank fails")
                elif not may_fail:
                    start = one_line(sources[id].partition("\n")[0])
                    stops = f"the cell that begins `{start}` stops the blank sheet"
                    faults[id] = f"{place}: {stops} ({type(error).__name__}). {_USE_TRY}"
    return faults
