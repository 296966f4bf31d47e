"""The ids that students typed into their notebooks, for where a layout leaves the owner open."""

from collections.abc import Iterator
from contextlib import suppress

from lehrmodul.course.grading.intake.claims import work
from lehrmodul.course.grading.intake.files import inner_files
from lehrmodul.submission.files import File
from lehrmodul.submission.notebooks.cells import read_notebook
from lehrmodul.submission.notebooks.identity import identify
from lehrmodul.tasks.sheets.layout import normalise_id

_MAX_NOTEBOOKS_IN_ZIP = 100


def typed_ids(file: File) -> Iterator[tuple[str, str]]:
    """The sheet and the id of a notebook, or of each one in a zip."""
    # Whatever is wrong with a file is reported when it is graded, and must not stop the others.
    with suppress(Exception):
        if file.suffix == ".zip":
            for inner in work(inner_files(file))[:_MAX_NOTEBOOKS_IN_ZIP]:
                if inner.suffix != ".zip":
                    yield from typed_ids(inner)
        else:
            identity = identify(read_notebook(file.read(), str(file)), str(file))
            yield identity.sheet, normalise_id(identity.typed_id)
