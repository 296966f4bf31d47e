"""The course's logo."""

import base64
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from lehrmodul._course_file import Course, nearest
from lehrmodul._errors import InputError

# Every notebook carries it, and grading reads only so much of one.
_MOST_KILOBYTES = 500


class Logo(NamedTuple):
    content: bytes
    media_type: str
    suffix: str  # by its content, whatever the file is called

    @property
    def name(self) -> str:
        return f"logo{self.suffix}"


def read_logo(course: Course) -> Logo | None:
    if not (path := course.logo):
        return None
    if path.is_file() and path.stat().st_size > 1000 * _MOST_KILOBYTES:
        problem = f"{path.name} has more than {_MOST_KILOBYTES} kB, and goes into every notebook."
        raise course.fault("logo", f"{problem} A height of 300 pixels is enough.")
    return read_picture(path, lambda problem: course.fault("logo", problem))


def read_picture(path: Path, fault: Callable[[str], InputError]) -> Logo:
    if not path.is_file():
        beside = sorted(file.name for file in path.parent.glob("*.*"))
        raise fault(f"There is no file {path}. {nearest(path.name, beside) if beside else ''}")
    content = path.read_bytes()
    if content.startswith(b"\x89PNG\r\n\x1a\n"):
        return Logo(content, "image/png", ".png")
    if content.startswith(b"\xff\xd8\xff"):
        return Logo(content, "image/jpeg", ".jpg")
    if b"<svg" in content[:4096]:
        return Logo(content, "image/svg+xml", ".svg")
    raise fault(f"{path.name} is no PNG, JPEG or SVG picture.")


def data_address(content: bytes, media_type: str) -> str:
    """A picture within the page that shows it."""
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"
