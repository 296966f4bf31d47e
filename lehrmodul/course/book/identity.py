"""Whose book this is: the course's names and logo, and the project's credit."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from lehrmodul._course_file import active_course
from lehrmodul._language import Text
from lehrmodul.course.book.settings import read_settings
from lehrmodul.course.logo import Logo, read_logo, read_picture
from lehrmodul.course.sources import config_fault

LICENCE = Text(
    "Text und Abbildungen: CC BY 4.0. Code: MIT.", "Text and figures: CC BY 4.0. Code: MIT."
)


class Names(NamedTuple):
    """Plain texts, empty unless the course gives them. They pass through neither YAML nor MyST."""

    title: str
    lecturer: str
    institution: str

    @classmethod
    def of_course(cls, lang: str) -> "Names":
        return cls(*active_course().names(lang))

    def below_title(self, subtitle: str) -> list[str]:
        """The book's ``subtitle`` goes with the book's title: it may not hold for the course."""
        lines = ("" if self.title else subtitle, self.lecturer, self.institution)
        return [line for line in lines if line]


def edition_logo(root: Path, lang: str, *, for_print: bool) -> Logo | None:
    """The course's, or else that of ``_config.yml``."""
    course = active_course()
    fault = partial(course.fault if course.logo else config_fault, "logo")
    logo = read_logo(course)
    if not logo and (name := read_settings(root / "_config.yml", lang).get("logo")):
        among_pages = root / "book" / lang / str(name)
        logo = read_picture(among_pages if among_pages.is_file() else root / str(name), fault)
    if logo and for_print and logo.suffix == ".svg":
        raise fault("LaTeX cannot print an SVG picture. For --pdf, save the logo as PNG or JPEG.")
    return logo
