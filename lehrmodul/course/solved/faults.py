"""A slip in a sheet's code as one line, with the file in which to mend it."""

import _thread
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lehrmodul._errors import InputError
from lehrmodul._language import printable
from lehrmodul._paths import PACKAGE
from lehrmodul.tasks.quiet import InputRequested
from lehrmodul.tasks.sheets.sheet import TEXT_FILE, Sheet

CELL_FILE = "<sheet "  # how the file name of a cell's code begins
_DIAGNOSIS = PACKAGE / "tasks" / "diagnosis"
# Both are a sheet's doing; only the instructor's own Ctrl+C passes.
SLIPS = (Exception, SystemExit)


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Ends an endless loop as Ctrl+C would, which the checker lets through and Windows has too."""
    expired = threading.Event()

    def interrupt() -> None:
        expired.set()
        _thread.interrupt_main()

    timer = threading.Timer(seconds, interrupt)
    timer.start()
    try:
        yield
    except KeyboardInterrupt as stop:
        if not expired.is_set():
            raise
        error = TimeoutError(f"still running after {seconds:g} s")
        raise error.with_traceback(stop.__traceback__) from None
    finally:
        timer.cancel()


def described(error: BaseException, sheet: Sheet, otherwise: str, doing: str = "") -> str:
    """The error at its last line in the sheet's files, or else at the place ``otherwise``."""
    frames = traceback.extract_tb(error.__traceback__)
    places = [_place(sheet, frame.filename, frame.lineno, frame.line) for frame in frames]
    if isinstance(error, SyntaxError):
        places.append(_in_text(sheet, error.text or ""))
    if frames and not any(places) and Path(frames[-1].filename).is_relative_to(_DIAGNOSIS):
        inside = f"{Path(frames[-1].filename).name}, line {frames[-1].lineno}"
        doing += f", since lehrmodul's diagnosis ({inside}) does not expect such arguments"
    place = next(filter(None, reversed(places)), otherwise)
    if isinstance(error, InputRequested):
        cause = "input() would wait for ever"
    elif isinstance(error, InputError):
        cause = str(error)
    else:
        cause = f"{type(error).__name__}: {getattr(error, 'msg', error)}".removesuffix(": ")
    return one_line(": ".join(filter(None, (place, doing, cause))))


def file_of(sheet: Sheet, name: str) -> str:
    return f"{sheet.name}/{name}"


def place_of(function: object, sheet: Sheet, otherwise: str) -> str:
    code = getattr(function, "__code__", None)
    return (code and _place(sheet, code.co_filename, code.co_firstlineno, "")) or otherwise


def one_line(text: str) -> str:
    return printable(" ".join(text.split()), 500)


def _place(sheet: Sheet, file: str, number: int | None, line: str | None) -> str:
    if file.startswith(CELL_FILE):
        return _in_text(sheet, line or "")
    for root in (folder.parent for folder in sheet.folders):
        if Path(file).is_relative_to(root):
            return f"{Path(file).relative_to(root).as_posix()}, line {number}"
    return ""


def _in_text(sheet: Sheet, line: str) -> str:
    """A block of code does not know where it stood, so its line is looked for."""
    if not (line := line.strip()):
        return ""
    files = (folder / TEXT_FILE for folder in sheet.folders if (folder / TEXT_FILE).exists())
    texts = (file.read_text(encoding="utf-8-sig").split("\n") for file in files)
    numbers = [n for text in texts for n, one in enumerate(text, 1) if one.strip() == line]
    where = f"line {numbers[0]}" if len(numbers) == 1 else f"at `{line}`"
    return f"{file_of(sheet, TEXT_FILE)}, {where}"
