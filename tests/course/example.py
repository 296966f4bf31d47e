"""The course of docs/course.md, and ways to change it."""

import re
from contextlib import contextmanager

from matplotlib.image import imsave

from lehrmodul._course_file import read_course, using_course
from tests.book.sources import ROOT
from tests.grading.submissions import Submission

SHEET = "03-wilks"
FILES = {
    name: content
    for name, _, content in re.findall(
        r"^`(course\.toml|solutions/\S+)`[^\n]*:\n\n(`{3,})\w+\n(.*?)^\2$",
        (ROOT / "docs" / "course.md").read_text(encoding="utf-8"),
        re.MULTILINE | re.DOTALL,
    )
}


def write_course(folder, files=FILES):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content, encoding="utf-8")
    imsave(folder / "logo.png", [[0, 1, 2], [2, 1, 0]])
    return folder / "course.toml"


def edit(file, old, new):
    content = file.read_text(encoding="utf-8")
    assert old in content
    file.write_text(content.replace(old, new), encoding="utf-8")


@contextmanager
def course_of(folder, settings="", **files):
    """``files`` are those of solutions/03-wilks, named without the dot."""
    own = {f"solutions/{SHEET}/{'.'.join(n.rsplit('_', 1))}": text for n, text in files.items()}
    with using_course(read_course(write_course(folder, {"course.toml": settings, **own}))):
        yield


def handed_out(file, sheet=SHEET, solved=True):
    """A notebook as the course now hands it out."""
    with using_course(read_course(file)):
        submission = Submission(sheet, "de")
        return submission.with_model_answers() if solved else submission
