"""The course's name, logo and due date on a sheet."""

import re
from datetime import datetime

from lehrmodul._course_file import active_course
from lehrmodul._language import Text
from lehrmodul.course.logo import data_address, read_logo
from lehrmodul.tasks.sheets.sheet import Sheet

_DUE = Text("Abgabe bis {day}, {time} Uhr{zone}", "Due on {day} at {time}{zone}")
_MONTHS = Text(
    "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
    "January February March April May June July August September October November December",
)
_DAY = Text("{day}. {month} {year}", "{day} {month} {year}")
_LOGO_HEIGHT = 64


def with_letterhead(title: str, sheet: Sheet, lang: str) -> str:
    """``title`` is the Markdown of the sheet's first cell."""
    course = active_course()
    parts = [title, " · ".join(as_markdown(name) for name in course.names(lang) if name)]
    if due := course.due(sheet.name):
        parts.insert(1, f"**{due_text(due, lang)}**")
    if logo := read_logo(course):
        # Not an attachment, which Colab would not show.
        address = data_address(logo.content, logo.media_type)
        parts.append(f'<img alt="Logo" height="{_LOGO_HEIGHT}" src="{address}">')
    return "\n\n".join(filter(None, parts))


def due_text(due: datetime, lang: str) -> str:
    """Such as "Due on 12 May 2027 at 23:59"."""
    day = _DAY(lang, day=due.day, month=_MONTHS(lang).split()[due.month - 1], year=due.year)
    return _DUE(lang, day=day, time=f"{due:%H:%M}", zone=f" ({due:%Z})" if due.tzinfo else "")


def as_markdown(text: str) -> str:
    """Text that neither Markdown nor MathJax will read anything into."""
    inert = re.sub(r"[\\`*_\[\]<>&$|~#]|^[-+=]|(?<=^\d)[.)]|(?<=^\d\d)[.)]", _entity, text)
    # MathJax runs last, and takes only what stands within one element for a formula.
    return re.sub(r"&#(36|92);", r"<span>\g<0></span>", inert)


def _entity(found: re.Match[str]) -> str:
    return f"&#{ord(found[0])};"
