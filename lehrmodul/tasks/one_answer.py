"""`check`, for an answer that a program or a student hands over directly."""

import sys
from types import FunctionType

from lehrmodul._language import Language, as_language
from lehrmodul.tasks.catalogue import sheet_of
from lehrmodul.tasks.result import Result
from lehrmodul.tasks.sheets.layout import normalise_id
from lehrmodul.tasks.student import OpenSheet
from lehrmodul.tasks.work.examiner import Examiner
from lehrmodul.tasks.work.history import History


def check(
    task: str,
    answer: object,
    lang: Language = "en",
    *,
    student: str = "",
    revision: int | None = None,
) -> Result:
    """Check an answer to a task of the exercise sheets.

    Parameters
    ----------
    task
        The task's name, which is that of the function or variable asked for.
    answer
        The function, the value, or the letter of the chosen option.
    lang
        The language of the feedback, "de" or "en".
    student
        The id from which the personal data of an analysis task derive.
    revision
        The revision of the sheet whose letters are meant: ``version`` in its first code cell.
        By default it is that of the sheet which is open where `check` is called, or else 1.

    Returns
    -------
    Result
        ``score`` from 0 to 1, ``mistake`` (an id, or None if none is recognised) and ``message``.

    Examples
    --------
    >>> import numpy as np
    >>> def group_means(y, groups):
    ...     return [y[groups == i].sum(axis=0) for i in np.unique(groups)]
    >>> check("group_means", group_means).mistake
    'sum-not-mean'
    """
    sheet, opened = sheet_of(task), sys._getframe(1).f_globals.get("sheet")
    if isinstance(opened, OpenSheet) and opened.name == sheet.name:
        sheet = opened.as_handed_out if task in opened.as_handed_out.entries else sheet
        revision = opened.revision if revision is None else revision
    revision = 1 if revision is None else revision
    namespace = (answer.__globals__ if isinstance(answer, FunctionType) else {}) | {task: answer}
    examiner = Examiner(
        sheet.at(revision), namespace, History(), as_language(lang), normalise_id(student)
    )
    return examiner.examine(task).result
