"""Every command finds every mistake in the course's file, before it has done anything."""

from importlib.util import find_spec

from lehrmodul._course_file import Course
from lehrmodul._errors import InputError
from lehrmodul.course.book.launch import course_settings, read_launch
from lehrmodul.course.logo import read_logo
from lehrmodul.course.sources import source_root
from lehrmodul.tasks.catalogue import sheets
from lehrmodul.tasks.sheets.sheet import located


def validate(course: Course) -> None:
    """``course`` must be the active one."""
    read_logo(course)
    sheets()
    # Whether the settings fit together depends on _config.yml, which needs the `course` extra.
    if course_settings(course) and find_spec("yaml"):
        from lehrmodul.course.book.settings import read_settings

        read_launch(read_settings(source_root() / "_config.yml", course.languages[0]), course)


def try_own_tasks() -> None:
    """A check that cannot run must reach no student. `lehrmodul samples` tries much more."""
    for sheet in sheets().values():
        if not sheet.own_folder:
            continue
        from lehrmodul.tasks.model import ComputedTask
        from lehrmodul.tasks.trials import trials_for

        computed = [task for task in sheet.whole.tasks if isinstance(task, ComputedTask)]
        for task in (task for task in computed if sheet.whole.entries[task.name].is_own):
            try:
                trials_for(task, None, "0")
            except Exception as error:
                raise InputError(
                    f"The check of {task.name} on {sheet.name} cannot run; `lehrmodul samples` "
                    f"tells more. {located(error, sheet.own_folder.parent)}"
                ) from error
        for task in computed:
            if (data := getattr(task, "data", None)) and sheet.data[data.name] != data:
                raise InputError(f"{sheet.name} has two different data sets named {data.name!r}.")
