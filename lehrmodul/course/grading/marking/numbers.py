"""The right numbers for one student's data, to be read beside the written answer.

They are the reference values of the tasks on personal data that precede the question, so any
sheet has them without declaring anything. Two things that reports quote are added by rule: the
p-value that goes with ``f`` and ``df``, and the differences between the means of one response.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator, Set
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from lehrmodul._language import Text, format_number
from lehrmodul.course.grading.marking.answers import Question
from lehrmodul.submission.results import Result, TaskResult
from lehrmodul.tasks.model import Output, ValueTask
from lehrmodul.tasks.sheets.script import Prose, last_heading

# Other outputs keep the names by which the sheet, the rubric and the students call them.
_LABELS = {
    "lam": Text("Λ", "Λ"),
    "wilks": Text("Λ", "Λ"),
    "v": Text("V", "V"),
    "f": Text("F", "F"),
    "df": Text("Freiheitsgrade", "degrees of freedom"),
    "p": Text("p", "p"),
    "mse": Text("MSE", "MSE"),
    "eta_squared": Text("η²", "η²"),
    "critical": Text("kritischer Wert", "critical value"),
    "critical_value": Text("kritischer Wert", "critical value"),
    "reject": Text("H₀ ablehnen", "reject H₀"),
}
_YES, _NO, _NONE = Text("ja", "yes"), Text("nein", "no"), Text("keine", "none")
_DIFFERENCES = Text("Differenzen der Mittelwerte", "Differences between the means")
_MOST_GROUPS = 6
_LINK = re.compile(r" \(\[[^\]\n]*\]\([^)\n]*\)\)|\[([^\]\n]*)\]\([^)\n]*\)")


@dataclass(frozen=True)
class Table:
    title: str
    rows: list[tuple[str, str]]
    is_aside: bool = False  # about another data set than most of the tasks
    own: TaskResult | None = None  # how the student did in this task


def tasks_on_personal_data(question: Question) -> list[ValueTask]:
    sheet, whole = question.sheet, question.sheet.whole
    earlier = whole.tasks[: whole.entries[question.item.id].number]
    shown = (task for task in earlier if task.name in (*sheet.entries, *sheet.given))
    return [task for task in shown if isinstance(task, ValueTask) and task.data]


def _title(question: Question, task: str, lang: str) -> str:
    """A worked example has no number."""
    entry = question.sheet.entries.get(task)
    return (
        entry.title(lang)
        if entry
        else question.sheet.whole.entries[task].title(lang, numbered=False)
    )


def statements(question: Question, lang: str) -> Iterator[tuple[str, str]]:
    """Title and text of those tasks, which say what each number means."""
    for task in tasks_on_personal_data(question):
        entry = question.sheet.whole.entries[task.name]
        if found := last_heading(entry.leading, lang):
            position, heading = found
            later = (b.text(lang) for b in entry.leading[position + 1 :] if isinstance(b, Prose))
            text = "\n\n".join([heading.string[heading.end() :], *later])
            yield (
                _title(question, task.name, lang),
                _LINK.sub(r"\1", text),
            )  # the page links to nothing


def right_numbers(question: Question, result: Result, lang: str) -> list[Table]:
    """Nothing without an id, for then the student had no data."""
    tasks = [(task, task.data) for task in tasks_on_personal_data(question) if task.data]
    if not tasks or not result.typed_id.strip():
        return []
    uses = Counter(source for _, source in reversed(tasks))
    main = uses.most_common(1)[0][0]
    data = {source: source.of(result.typed_id) for source in uses}
    own = {task.name: task for task in result.tasks}
    tables = [
        Table(
            title=_title(question, task.name, lang),
            rows=list(_rows(task, data[source].copy(), lang)),
            is_aside=source != main,
            own=own.get(task.name),
        )
        for task, source in tasks
    ]
    differences = _differences(data[main], lang)
    return [*tables, Table(_DIFFERENCES(lang), differences)] if differences else tables


def _rows(task: ValueTask, data: pd.DataFrame, lang: str) -> Iterator[tuple[str, str]]:
    values, names = task.reference(data), [output.name for output in task.outputs]
    if not isinstance(values, dict):
        values = dict(zip(names, [values] if len(names) == 1 else values, strict=True))
    for output in task.outputs:
        label = _LABELS[output.name](lang) if output.name in _LABELS else output.name
        yield label, _shown(values[output.name], output, lang)
        if output.name == "df" and "f" in names and "p" not in names:
            df, f = np.ravel(values["df"]), np.ravel(values["f"])
            if (len(df), len(f)) == (2, 1):
                yield "p", format_number(special.fdtrc(df[0], df[1], f[0]), lang, 4)


def _shown(value: Any, output: Output, lang: str) -> str:
    if isinstance(value, bool | np.bool_):
        return (_YES if value else _NO)(lang)
    if isinstance(value, str):
        return value
    if isinstance(value, Set):
        return ", ".join(sorted(map(str, value))) or _NONE(lang)
    # As many decimals as the task asks of the student, within what one can read at a glance.
    numbers = np.asarray(value, dtype=float)
    fewest = 3 if (np.abs(numbers) < 1).all() else 2
    decimals = min(max(round(-math.log10(2 * output.atol or 1e-9)), fewest), 4)
    lines = [
        [format_number(one, lang, 0 if one.is_integer() else decimals) for one in row.ravel()]
        for row in np.atleast_2d(numbers)
    ]
    if output.labels and numbers.shape == (len(output.labels),):
        return "; ".join(map("{}\u00a0{}".format, output.labels, lines[0]))
    return "\n".join("; ".join(line) for line in lines)


def _differences(data: pd.DataFrame, lang: str) -> list[tuple[str, str]]:
    """Largest first, for data with one column of groups' names and one of measurements."""
    groups = data.select_dtypes(exclude=["number", "bool"]).columns
    responses = data.select_dtypes("float").columns
    if len(groups) != 1 or len(responses) != 1 or data.isna().any(axis=None):
        return []
    means = data.groupby(groups[0], observed=True)[responses[0]].mean()
    if len(means) > _MOST_GROUPS:
        return []
    ranked = means.sort_values(ascending=False, kind="stable").items()
    gaps = [(f"{high} − {low}", a - b) for (high, a), (low, b) in combinations(ranked, 2)]
    gaps.sort(key=lambda gap: -gap[1])
    return [(pair, format_number(round(gap, 2), lang, 2)) for pair, gap in gaps]
