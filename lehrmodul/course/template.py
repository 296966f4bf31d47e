"""The commented ``course.toml`` with which a course begins."""

import textwrap
from pathlib import Path

from lehrmodul._course_file import FILE_NAME
from lehrmodul._errors import InputError
from lehrmodul._outline import CHAPTERS
from lehrmodul.tasks.catalogue import all_sheets
from lehrmodul.tasks.sheets.sheet import Sheet

_TEMPLATE = """\
## Your course. Commands use this file when you run them in its folder, or name it with --course.
## Every setting is optional. To use one, delete the single # before it. Lines with ## explain.

## These appear on the site, in the PDF and on the sheets. A text may also be given for each
## language: title = {{ de = "Multivariate Verfahren", en = "Multivariate methods" }}
# title = "Multivariate Verfahren"
# lecturer = "Your name"
# institution = "Your university"
## A PNG, JPEG or SVG file beside this one.
# logo = "logo.png"

## By default both "de" and "en".
# languages = ["de"]

## Where you will publish the site. Notebooks link to it, and install the package from there.
# url = "https://example.org/multivariate"

## The share of all points that is needed to pass.
# pass_share = 0.5

## The chapters that you teach. The others stay on the site as further reading.
# chapters = [
{chapters}
# ]

## Keep the settings above this line: below a name in [brackets], they would belong to that.

## Buttons that open notebooks on a JupyterHub, on Binder or in Colab. They need a public git
## repository to which you push the built site.
# [launch_buttons]
# jupyterhub_url = "https://hub.example.org"
# binderhub_url = "https://mybinder.org"
# colab_url = "https://colab.research.google.com"
# [repository]
# url = "https://github.com/OWNER/NAME"
# branch = "gh-pages"

## The sheets. If you list none, the course has them all; otherwise it has just those listed.
##   due      a day, or a day and a time
##   without  the tasks to leave out; one that later tasks need stays as a worked example
##   points   other points for some tasks
## Tasks, questions and sheets of your own go into a folder solutions/ beside this file, such as
## solutions/03-wilks/questions.toml. `lehrmodul samples` tests them.
{sheets}"""

_SHEET = """
## {title}. Its tasks, with their points:
{tasks}
# [sheets.{name}]
# due = 2027-05-12T23:59:00
# without = []
# points = {{ {first} = {points:g} }}
"""


def write_template(folder: Path) -> Path:
    path = folder if folder.suffix == ".toml" else folder / FILE_NAME
    chapters = "\n".join(f'#     "{chapter}",' for chapter in CHAPTERS)
    content = _TEMPLATE.format(
        chapters=chapters, sheets="".join(map(_sheet, all_sheets().values()))
    )
    if path.parent.is_file():
        raise InputError(f"{path.parent} is a file. Name a folder for the course.")
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(content)
    except FileExistsError:
        raise InputError(f"{path} exists already, and was left as it is.") from None
    return path


def _sheet(sheet: Sheet) -> str:
    width = max(map(len, sheet.entries))
    tasks = (
        f"{entry.name:{width}} {entry.points:4g}  {entry.title('en')}"
        for entry in sheet.entries.values()
    )
    first, points = next(iter(sheet.plan.items()))
    listed = textwrap.indent("\n".join(tasks), "##   ")
    return _SHEET.format(
        title=sheet.title("en"), tasks=listed, name=sheet.name, first=first, points=points
    )
