"""Feedback on an answer whose code did not run to its end."""

import linecache
import traceback

from lehrmodul._language import Text, printable
from lehrmodul.tasks.diagnosis.source import explain_failure
from lehrmodul.tasks.quiet import InputRequested
from lehrmodul.tasks.result import STOPPED
from lehrmodul.tasks.work.statement import Failure

_UNREADABLE = Text(
    "Python kann eine Zelle nicht lesen, die zu dieser Antwort gehört. Nichts darin wurde "
    "ausgeführt.",
    "Python cannot read a cell that belongs to this answer. Nothing in it was run.",
)
_RAISED = Text(
    "Code, den diese Antwort braucht, bricht mit einer Fehlermeldung ab.",
    "Code that this answer needs stops with an error.",
)
_INPUT = Text(
    "`input()` wartet auf eine Eingabe, die beim Bewerten niemand macht. Schreiben Sie den Wert "
    "in den Code.",
    "`input()` waits for a reply, and nobody gives one during grading. Write the value into the "
    "code.",
)
_LINE = Text("Zeile {number}: {line}", "Line {number}: {line}")


class LimitReached(Exception):
    """Stands for code that the grader had to stop: ``code`` says how, and ``text`` in words."""

    def __init__(self, code: str, text: str) -> None:
        super().__init__(text)
        self.code = code


def describe(failure: Failure, lang: str) -> tuple[str, str, str]:
    """The mistake's id, the explanation, and the error with its line."""
    error = failure.error
    if isinstance(error, LimitReached):
        return error.code, STOPPED(lang), f"{error}\n{_place(failure, lang)}"
    if isinstance(error, KeyboardInterrupt):
        return "error", STOPPED(lang), error_and_line(failure, lang)
    if isinstance(error, InputRequested):
        return "input", _INPUT(lang), _place(failure, lang)
    mistake, lead = ("error", _RAISED) if failure.statement else ("syntax-error", _UNREADABLE)
    if isinstance(error, ModuleNotFoundError):
        mistake = "missing-package"
    explanation, details = [lead(lang)], [error_and_line(failure, lang)]
    if finding := explain_failure(failure):
        explanation.append(finding.text(lang))
        details += [line for line in finding.quotation(lang).splitlines() if line not in details[0]]
    return mistake, "\n\n".join(explanation), "\n".join(details)


def error_and_line(failure: Failure, lang: str) -> str:
    return f"{error_text(failure.error)}\n{_place(failure, lang)}".rstrip()


def error_text(error: BaseException) -> str:
    lines = traceback.format_exception_only(error)
    message = next((line for line in lines if not line.startswith(" ")), lines[-1])
    return printable(message.strip(), 300)


def _place(failure: Failure, lang: str) -> str:
    """The last of the student's own lines that the error came through."""
    error, number, line = failure.error, 0, ""
    if failure.statement:
        number, line = failure.statement.node.lineno, failure.statement.line(failure.statement.node)
    elif isinstance(error, SyntaxError):
        number, line = error.lineno or 0, error.text or ""
    for frame, at in traceback.walk_tb(error.__traceback__):
        source = linecache.getline(frame.f_code.co_filename, at)
        if source and frame.f_globals is failure.namespace:
            number, line = at, source
    return _LINE(lang, number=number, line=printable(line.strip(), 200)) if line.strip() else ""
