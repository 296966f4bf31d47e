"""The sheets and their tasks as test parameters, so that ``-k 03-wilks`` selects one sheet."""

import pytest

from lehrmodul.tasks.catalogue import load_sheet, sheets

every_sheet = pytest.mark.parametrize("sheet", sheets().values(), ids=list(sheets()))


def tasks_of_kind(kind):
    return {
        f"{name}-{task.name}": task
        for name in sheets()
        for task in load_sheet(name).tasks
        if isinstance(task, kind)
    }


def every_task(kind):
    tasks = tasks_of_kind(kind)
    return pytest.mark.parametrize("task", tasks.values(), ids=tasks.keys())
