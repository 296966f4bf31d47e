"""Runs the answers that a task stores. Each function yields a line for every surprise."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple, cast
from unittest.mock import patch

import numpy as np

from lehrmodul.course.solved.faults import SLIPS, described, file_of, one_line, place_of, time_limit
from lehrmodul.course.solved.solving import EXAMPLE_ID, SECONDS
from lehrmodul.course.solved.verdicts import shortfall
from lehrmodul.tasks.catalogue import sheet_of
from lehrmodul.tasks.checking import judge
from lehrmodul.tasks.guard import Guard
from lehrmodul.tasks.judgement import Judgement
from lehrmodul.tasks.model import Answer, ComputedTask, FunctionTask, Mistake, Task, ValueTask
from lehrmodul.tasks.questions import Choice, Numeric
from lehrmodul.tasks.quiet import quiet
from lehrmodul.tasks.sheets.sheet import BANK_FILE
from lehrmodul.tasks.trials import make_trial

_IDS_PER_SEED = 3  # values are cheap to check


class Draw(NamedTuple):
    """What a check depends on: the seed of a function's inputs, and the id of personal data."""

    seed: int | None
    student: str


def seeds_up_to(count: int) -> list[int | None]:
    """The check cell's, and others as in grading."""
    return [None, *range(1, count)]


def ids_up_to(count: int) -> list[str]:
    return [EXAMPLE_ID, *(f"student {number}" for number in range(1, count))]


def draws_for(task: ComputedTask, seeds: int) -> list[Draw]:
    if not isinstance(task, ValueTask):
        return [Draw(seed, "") for seed in seeds_up_to(seeds)]
    count = _IDS_PER_SEED * seeds if task.data else 0
    return [Draw(None, f"student {number}") for number in range(count)] or [Draw(None, "")]


def right_answer_faults(
    task: ComputedTask, draws: Sequence[Draw], seconds: float = SECONDS
) -> Iterator[str]:
    def surprise(judgement: Judgement, place: str, who: str) -> str:
        if judgement.score < 1:
            return shortfall(judgement, sheet_of(task.name), place, who)
        named = judgement.result("en").mistake
        return f"{place}: {who} is taken for the mistake {named}." if named else ""

    for number, answer in enumerate(task.right_answers, start=1):
        yield from _tried(task, answer, f"right answer {number}", surprise, draws, seconds)


def mistake_faults(
    task: ComputedTask, draws: Sequence[Draw], seconds: float = SECONDS
) -> Iterator[str]:
    for mistake in task.mistakes:
        surprise = partial(_mistake_surprise, task, mistake)
        yield from _tried(task, mistake.answer, f"mistake {mistake.id}", surprise, draws, seconds)


def unforeseen_faults(task: FunctionTask, seconds: float = SECONDS) -> Iterator[str]:
    """Most wrong answers fit no stored mistake. They too must lose points and get feedback."""

    def answer(*arguments: object) -> object:
        right = make_trial(task, 0, arguments).expected
        wrong = [part + np.abs(part) + 1 if type(part) is np.ndarray else None for part in right]
        return wrong[0] if len(wrong) == 1 else tuple(wrong)

    def surprise(judgement: Judgement, place: str, who: str) -> str:
        is_accepted = judgement.result("en").score == 1
        return f"{place}: {who} earns full marks. The tolerance is too wide." if is_accepted else ""

    return _tried(task, answer, "an answer that is far off", surprise, [Draw(None, "")], seconds)


def choice_faults(task: Choice) -> Iterator[str]:
    for option in task.options:
        result = judge(task, option.letter).result("de")
        is_explained = option.feedback.de in result.explanation
        if (result.score, result.mistake) != (option.correct, option.mistake) or not is_explained:
            yield _about_item(task, f"option ({option.letter}) does not get its score and feedback")


def numeric_faults(task: Numeric) -> Iterator[str]:
    if task.tolerance < 0:
        yield _about_item(task, "the tolerance is negative")
        return
    for value in (task.value, task.value + task.tolerance, f"{task.value}".replace(".", ",")):
        if judge(task, value).score != 1:
            yield _about_item(task, f"the answer {value!r} does not score")
    for wrong in task.mistakes:
        result = judge(task, wrong.value).result("en")
        if (result.score, result.mistake) != (0, wrong.id):
            taken = "right" if result.score else result.mistake or "no known mistake"
            yield _about_item(task, f"the value of the mistake {wrong.id} is taken for {taken}")


def _about_item(task: Choice | Numeric, problem: str) -> str:
    return f"{file_of(sheet_of(task.name), BANK_FILE)}, {task.name}: {problem}."


def _tried(
    task: ComputedTask,
    answer: Answer,
    who: str,
    surprise: Callable[[Judgement, str, str], str],
    draws: Sequence[Draw],
    seconds: float,
) -> Iterator[str]:
    """One line for all draws, since most slips show in each."""
    sheet = sheet_of(task.name)
    place = place_of(answer, sheet, file_of(sheet, f"{task.name}.py"))
    if not callable(answer):
        yield f"{place}: {who} must be a function, such as lambda: {one_line(repr(answer))}"
        return
    faults = {}
    for draw in draws:
        try:
            with _unguarded(), quiet(), time_limit(seconds):
                faults[draw] = surprise(_judged(task, answer, draw), place, who)
        except SLIPS as error:
            yield described(error, sheet, place, f"{who} cannot be checked")
            return
    if failed := [draw for draw, fault in faults.items() if fault]:
        yield faults[failed[0]] + _how_often(failed, draws)


def _judged(task: ComputedTask, answer: Answer, draw: Draw) -> Judgement:
    if isinstance(task, ValueTask):
        answer = answer(task.data.of(draw.student)) if task.data else answer()
    return judge(cast(Task, task), answer, draw.seed, draw.student)


def _mistake_surprise(
    task: ComputedTask, mistake: Mistake, judgement: Judgement, place: str, who: str
) -> str:
    low, high = mistake.score if isinstance(mistake.score, tuple) else [mistake.score] * 2
    score, named = judgement.score, judgement.result("en").mistake
    error = next((outcome.error for outcome in judgement.outcomes if outcome.error), None)
    if score == 1:
        return f"{place}: {who} earns full marks. No input shows it, or the tolerance is too wide."
    if error and named != mistake.id:
        return described(error, sheet_of(task.name), place, f"{who} fails")
    if not low - 1e-9 <= score <= high + 1e-9:
        return f"{place}: {who} scores {score:.10g}, but declares score={mistake.score}."
    if named == mistake.id:
        return ""
    if named in {other.id for other in task.mistakes}:
        advice = "The two give the same results here."
    elif getattr(task, "data", None) and all(one.spread is None for one in task.outputs):
        advice = "On personal data, a cause is named only if an Output states its spread."
    else:
        advice = "Results such as 0, 1 or a tiny number prove no cause; see observed=True."
    return f"{place}: {who} is {f'taken for {named}' if named else 'not named'}. {advice}"


def _how_often(failed: Sequence[Draw], draws: Sequence[Draw]) -> str:
    if len(failed) == len(draws):
        return ""
    seed, student = failed[0]
    first = f"the id {student!r}" if student else f"seed {seed}" if seed else "the check cell's"
    return f" (On {len(failed)} of {len(draws)} {'ids' if student else 'seeds'}, first {first}.)"


@contextmanager
def _unguarded() -> Iterator[None]:
    """Sample answers lie beside the reference, so the guard would refuse them all.

    It has no switch of its own, which would be within a student's reach.
    """
    with patch.multiple(Guard, __enter__=lambda guard: guard, __exit__=lambda guard, *error: None):
        yield
