"""The sheets and their tasks as test parameters, so that ``-k 03-wilks`` selects one sheet."""

import pytest

from lehrmodul.tasks.catalogue import load_sheet, sheet_names

every_sheet = pytest.mark.parametrize("sheet", [*map(load_sheet, sheet_names())], ids=sheet_names())


def tasks_of_kind(kind):
    return {
        f"{name}-{task.name}": task
        for name in sheet_names()
        for task in load_sheet(name).tasks
        if isinstance(task, kind)
    }


def every_task(kind):
    tasks = tasks_of_kind(kind)
    return pytest.mark.parametrize("task", tasks.values(), ids=tasks.keys())
