"""Scores an answer to any task, and explains the score."""

import ast
import inspect
import re
import textwrap
from dataclasses import replace
from functools import cache, partial
from typing import Any, cast

from lehrmodul._errors import InputError
from lehrmodul._language import Text, as_language
from lehrmodul.tasks.catalogue import find_task, sheet_of
from lehrmodul.tasks.deprecations import advice_on, deprecations
from lehrmodul.tasks.diagnosis import diagnose, source
from lehrmodul.tasks.diagnosis.declared import Comparison
from lehrmodul.tasks.diagnosis.faults import wrong_signature
from lehrmodul.tasks.diagnosis.finding import Finding, code_list
from lehrmodul.tasks.diagnosis.general import general, general_summary
from lehrmodul.tasks.feedback import progress, show_failure, smallest_failure
from lehrmodul.tasks.judgement import Judgement, Reasons
from lehrmodul.tasks.model import (
    Answer,
    FunctionTask,
    Mistake,
    Output,
    SimulationTask,
    Symptom,
    Task,
    ValueTask,
)
from lehrmodul.tasks.questions import Choice, Numeric, Option, Written
from lehrmodul.tasks.quiet import quiet
from lehrmodul.tasks.result import UNANSWERED, Result
from lehrmodul.tasks.sheets.layout import normalise_id
from lehrmodul.tasks.trials import Outcome, Refused, attempt, distance, score, trials_for
from lehrmodul.tasks.work.calculation import Calculation
from lehrmodul.tasks.work.cell import UNREADABLE, read_cell

_UNRECOGNISED = Text(
    "Ihr Ergebnis passt zu keinem bekannten Fehler. Rechnen Sie das Beispiel Schritt für Schritt "
    "nach, und vergleichen Sie Ihre Zwischenergebnisse mit der Formel.",
    "Your result fits no known mistake. Work through the example step by step, and compare your "
    "intermediate results with the formula.",
)
_UNRECOGNISED_VALUE = Text(
    "Ihre Antwort passt zu keinem bekannten Fehler. Gehen Sie Ihre Rechnung noch einmal Schritt "
    "für Schritt durch.",
    "Your answer fits no known mistake. Go through your calculation once more, step by step.",
)
_CHOSEN = Text("Ihre Wahl: {option}", "Your choice: {option}")
_OPTION = re.compile(r"[\s(\['\"]*([a-z])[\s)\].'\"]*")


def assess(
    name: str, answer: Any, *, lang: str = "en", seed: int | None = None, student: str = ""
) -> Result:
    """The feedback on an answer by itself. Without a seed the inputs are the self-check's."""
    return judge(find_task(name), answer, seed, student).result(as_language(lang))


def judge(
    task: Task,
    answer: Any,
    seed: int | None = None,
    student: str = "",
    calculation: Calculation | None = None,
) -> Judgement:
    """``calculation`` is the code behind a value, in which a slip may be found."""
    if isinstance(task, Written):
        raise InputError(f"{task.name} is a written answer, which the instructor marks.")
    if answer is None or answer is ...:
        return _nothing(task, general(UNANSWERED))
    with quiet():
        if isinstance(task, Choice):
            return _judge_choice(task, answer)
        if isinstance(task, Numeric):
            judgement = _judge_value(as_value_task(task), answer, "", calculation)
            praise = replace(judgement, reasons=lambda lang: Reasons((), (task.feedback(lang),)))
            return praise if judgement.score else judgement
        if isinstance(task, ValueTask):
            return _judge_value(task, answer, normalise_id(student), calculation)
        try:
            return _judge_function(task, answer, seed)
        except Refused as refusal:
            return _nothing(task, general(refusal.args[0]))


def explain_mistake(name: str, mistake: str, lang: str) -> tuple[str, str]:
    """What a mistake's id means, and the label of the section that teaches the point."""
    task = find_task(name)
    if isinstance(task, Choice):
        for revision in range(sheet_of(name).revision, 0, -1):
            for option in cast(Choice, find_task(name, revision)).options:
                if option.mistake == mistake:
                    return option.feedback(lang), task.section
    elif not isinstance(task, Written):
        computed = as_value_task(task) if isinstance(task, Numeric) else task
        declared: list[Mistake | Symptom] = [*computed.mistakes, *computed.symptoms]
        for known in declared:
            if known.id == mistake:
                return known.explanation(lang), known.section
    summary = general_summary(mistake) or source.source_summary(mistake)
    return summary(lang) if summary else mistake, task.section


def _nothing(task: Task, finding: Finding) -> Judgement:
    return Judgement(task, 0, lambda lang: Reasons((finding,)))


def _chosen_option(task: Choice, answer: Any) -> Option | None:
    if isinstance(answer, list | tuple | set) and len(answer) == 1:
        (answer,) = answer
    typed = _OPTION.fullmatch(answer.lower()) if isinstance(answer, str) else None
    return next((option for option in task.options if typed and typed[1] == option.letter), None)


def _judge_choice(task: Choice, answer: Any) -> Judgement:
    if isinstance(answer, str) and not answer.strip(" .?"):
        return _nothing(task, general(UNANSWERED))
    if not (option := _chosen_option(task, answer)):
        letters = code_list(f'"{option.letter}"' for option in task.options)
        return _nothing(task, general("not-an-option", letters=letters))

    def reasons(lang: str) -> Reasons:
        # Its text shows at once if the letter stands for another option in the student's sheet.
        chosen = _CHOSEN(lang, option=option.listed(lang))
        if option.mistake is None:
            return Reasons(remarks=(chosen, option.feedback(lang)))
        explanation = Text(*[f"{chosen}\n\n{option.feedback(lang)}"] * 2)
        return Reasons((Finding(option.mistake, explanation),))

    return Judgement(task, option.correct, reasons)


@cache
def as_value_task(item: Numeric | ValueTask) -> ValueTask:
    if isinstance(item, ValueTask):
        return item
    task = ValueTask(
        name=item.id,
        points=item.points,
        covers=item.covers,
        section=item.section,
        outputs=(Output(item.id, rtol=1e-9, atol=max(item.tolerance, 1e-12)),),
        reference=_giving(item.value),
    )
    for wrong in item.mistakes:
        task.mistake(wrong.id, de=wrong.feedback.de, en=wrong.feedback.en)(_giving(wrong.value))
    return task


def _giving(value: Any) -> Answer:
    return lambda *_: value


def _judge_value(
    task: ValueTask, value: Any, student: str, calculation: Calculation | None
) -> Judgement:
    if isinstance(value, dict) and all(value.get(output.name) is ... for output in task.outputs):
        return _nothing(task, general(UNANSWERED))
    answer = _giving(value)
    (trial,) = trials_for(task, None, student if task.data else "")
    outcomes = (outcome := attempt(task, answer, trial),)
    if outcome.all_right:
        return Judgement(task, 1, outcomes=outcomes)
    if outcome.error is not None:
        return _nothing(task, general("not-numeric"))

    def reasons(lang: str) -> Reasons:
        # Then no number can stem from another id, which otherwise takes many digits to rule out.
        is_own = task.data and calculation and calculation.is_from_the_data
        shared = tuple(replace(output, spread=0) for output in task.outputs)
        examined = replace(task, outputs=shared) if is_own else task
        findings = tuple(diagnose(examined, answer, outcomes, outcome, calculation))
        unrecognised = "" if findings else _UNRECOGNISED_VALUE(lang)
        return Reasons(findings, (progress(task, outcomes, lang), unrecognised))

    return Judgement(task, score(task, outcomes), reasons, outcomes)


def _judge_function(task: FunctionTask, answer: Any, seed: int | None) -> Judgement:
    if not callable(answer):
        return _nothing(task, general("not-a-function", name=task.name))
    if unfit := wrong_signature(task, answer):
        return _nothing(task, unfit)
    trials = trials_for(task, seed, "")
    with deprecations(answer) as announced:
        outcomes = tuple(attempt(task, answer, trial, guarded=True) for trial in trials)
    if all(_is_stub(outcome) for outcome in outcomes) and not _goes_on(answer):
        return _nothing(task, general(UNANSWERED))
    earned = score(task, outcomes)

    def not_simulated(lang: str) -> Reasons:
        known = Comparison(task, answer, outcomes).whole() if earned < 1 else None
        return Reasons((*filter(None, [known]), general("not-simulated")))

    def reasons(lang: str) -> Reasons:
        example = smallest_failure(outcomes)
        try:
            findings = tuple(diagnose(task, answer, outcomes, example))
        except Refused as refusal:  # only on one of the further inputs
            findings = (general(refusal.args[0]),)
        except Exception:
            # The diagnoses know the book's arguments. An own task may use their names otherwise.
            if not sheet_of(task.name).entries[task.name].is_own:
                raise
            findings = ()
        remarks = ("" if findings else _UNRECOGNISED(lang), progress(task, outcomes, lang))
        explained = bool(findings) and findings[0].complete and example.error is None
        details = "" if explained else show_failure(task, answer, example, lang)
        return Reasons(findings, remarks, details)

    if earned and isinstance(task, SimulationTask) and not _varies(task, answer, outcomes):
        return Judgement(task, 0, not_simulated, outcomes)
    if all(outcome.all_right for outcome in outcomes):
        # Only the self-check comes in time for the advice.
        advice = partial(advice_on, announced if seed is None else [])
        return Judgement(task, 1, advice, outcomes)
    return Judgement(task, earned, reasons, outcomes)


def _goes_on(answer: Answer) -> bool:
    """Whether the student has written code and only left the placeholder standing."""
    try:
        (statement,) = read_cell(0, textwrap.dedent(inspect.getsource(answer)))
    except (OSError, TypeError, *UNREADABLE):
        return False
    return isinstance(statement.node, ast.FunctionDef) and not statement.is_stub


def _is_stub(outcome: Outcome) -> bool:
    """Whether the answer itself, and not a function that it calls, is still the placeholder."""
    if not isinstance(outcome.error, NotImplementedError):
        return False
    in_answer = outcome.error.__traceback__ and outcome.error.__traceback__.tb_next
    return in_answer is None or in_answer.tb_next is None


def _varies(task: SimulationTask, answer: Answer, outcomes: tuple[Outcome, ...]) -> bool:
    """Whether another generator changes the result. A count may repeat by chance, so try often."""
    usable = [outcome for outcome in outcomes if outcome.error is None]
    for repeat in range(16):
        before = usable[repeat % len(usable)]
        trial = replace(before.trial, seed=before.trial.seed + repeat + 1)
        after = attempt(task, answer, trial, guarded=True)
        if any(distance(*pair, 1e-14) > 1 for pair in zip(after.parts, before.parts, strict=True)):
            return True
    return False
