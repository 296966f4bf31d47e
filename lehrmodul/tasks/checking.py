"""Scores an answer to any task, and explains the score."""

import re
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from lehrmodul._errors import InputError
from lehrmodul._language import Language, Text, as_language
from lehrmodul.tasks.catalogue import find_task
from lehrmodul.tasks.diagnosis import diagnose
from lehrmodul.tasks.diagnosis.declared import Comparison
from lehrmodul.tasks.diagnosis.faults import wrong_signature
from lehrmodul.tasks.diagnosis.finding import Finding, code_list
from lehrmodul.tasks.diagnosis.general import general, general_summary
from lehrmodul.tasks.feedback import progress, show_failure, smallest_failure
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
from lehrmodul.tasks.questions import Choice, Numeric, Written
from lehrmodul.tasks.quiet import quiet
from lehrmodul.tasks.result import UNANSWERED, Result
from lehrmodul.tasks.seeds import normalise_id
from lehrmodul.tasks.trials import Outcome, Refused, attempt, distance, score, trials_for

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
_OWN_DATA = Text(
    "Die Daten hängen von Ihrer Kennung ab. Haben Sie diese geändert, so führen Sie alle Zellen "
    "neu aus.",
    "The data depend on your id. If you have changed it, run all cells again.",
)
_OPTION = re.compile(r"[\s(\['\"]*([a-z])[\s)\].'\"]*")


@dataclass(frozen=True)
class _Verdict:
    score: float
    findings: tuple[Finding, ...] = ()
    remarks: tuple[str, ...] = ()
    details: str = ""


def check(task: str, answer: object, lang: Language = "en", *, student: str = "") -> Result:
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
    return assess(task, answer, lang=lang, student=student)


def assess(
    name: str,
    answer: Any,
    *,
    lang: str = "en",
    seed: int | None = None,
    student: str = "",
    book_url: str | None = None,
) -> Result:
    """`check` on the inputs that ``seed`` gives. Without a seed they are the self-check's."""
    return assess_task(
        find_task(name), answer, lang=lang, seed=seed, student=student, book_url=book_url
    )


def assess_task(
    task: Task, answer: Any, *, lang: str, seed: int | None, student: str, book_url: str | None
) -> Result:
    lang = as_language(lang)
    with quiet():
        verdict = _judge(task, answer, lang, seed, normalise_id(student))
    quotes = [one.quote(lang) if callable(one.quote) else one.quote for one in verdict.findings]
    first = verdict.findings[0] if verdict.findings else None
    paragraphs = [finding.text(lang) for finding in verdict.findings] + list(verdict.remarks)
    return Result(
        task=task.name,
        lang=lang,
        score=float(verdict.score),
        max_points=float(task.points),
        mistake=first.id if first else None,
        explanation="\n\n".join(filter(None, paragraphs)),
        details="\n\n".join(filter(None, [*dict.fromkeys(quotes), verdict.details])),
        section=None if verdict.score == 1 else (first and first.section) or task.section,
        book_url=book_url,
    )


def explain_mistake(name: str, mistake: str, lang: str) -> tuple[str, str]:
    """What a mistake's id means, and the label of the section that teaches the point."""
    task = find_task(name)
    if isinstance(task, Choice):
        for option in task.options:
            if option.mistake == mistake:
                return option.feedback(lang), task.section
    elif not isinstance(task, Written):
        computed = _as_value_task(task) if isinstance(task, Numeric) else task
        declared: list[Mistake | Symptom] = [*computed.mistakes, *computed.symptoms]
        for known in declared:
            if known.id == mistake:
                return known.explanation(lang), known.section
    summary = general_summary(mistake)
    return summary(lang) if summary else mistake, task.section


def _judge(task: Task, answer: Any, lang: str, seed: int | None, student: str) -> _Verdict:
    if isinstance(task, Written):
        raise InputError(f"{task.name} is a written answer, which the instructor marks.")
    if answer is None or answer is ...:
        return _nothing(general(UNANSWERED))
    if isinstance(task, Choice):
        return _judge_choice(task, answer, lang)
    if isinstance(task, Numeric):
        verdict = _judge_value(_as_value_task(task), answer, lang, student)
        return replace(verdict, remarks=(task.feedback(lang),)) if verdict.score else verdict
    if isinstance(task, ValueTask):
        return _judge_value(task, answer, lang, student)
    try:
        return _judge_function(task, answer, lang, seed)
    except Refused as refusal:
        return _nothing(general(refusal.args[0]))


def _nothing(finding: Finding) -> _Verdict:
    return _Verdict(0, (finding,))


def _judge_choice(task: Choice, answer: Any, lang: str) -> _Verdict:
    if isinstance(answer, list | tuple | set) and len(answer) == 1:
        (answer,) = answer
    if isinstance(answer, str) and not answer.strip(" .?"):
        return _nothing(general(UNANSWERED))
    typed = _OPTION.fullmatch(answer.lower()) if isinstance(answer, str) else None
    for option in task.options:
        if typed and typed[1] == option.letter:
            if option.mistake is None:
                return _Verdict(1, remarks=(option.feedback(lang),))
            return _nothing(Finding(option.mistake, option.feedback))
    letters = code_list(f'"{option.letter}"' for option in task.options)
    return _nothing(general("not-an-option", letters=letters))


@cache
def _as_value_task(item: Numeric) -> ValueTask:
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


def _judge_value(task: ValueTask, value: Any, lang: str, student: str) -> _Verdict:
    if isinstance(value, dict) and all(value.get(output.name) is ... for output in task.outputs):
        return _nothing(general(UNANSWERED))  # without waiting for every stored mistake's value
    answer = _giving(value)
    (trial,) = trials_for(task, None, student if task.data else "")
    outcome = attempt(task, answer, trial)
    if outcome.all_right:
        return _Verdict(1)
    if outcome.error is not None:
        return _nothing(general("not-numeric"))
    findings = tuple(diagnose(task, answer, (outcome,), outcome))
    remarks = [progress(task, (outcome,), lang)]
    if not findings:
        remarks += [_UNRECOGNISED_VALUE(lang), _OWN_DATA(lang) if task.data else ""]
    return _Verdict(score(task, (outcome,)), findings, tuple(remarks))


def _judge_function(task: FunctionTask, answer: Any, lang: str, seed: int | None) -> _Verdict:
    if not callable(answer):
        return _nothing(general("not-a-function", name=task.name))
    if unfit := wrong_signature(task, answer):
        return _nothing(unfit)
    trials = trials_for(task, seed, "")
    outcomes = tuple(attempt(task, answer, trial, guarded=True) for trial in trials)
    if all(_is_stub(outcome) for outcome in outcomes):
        return _nothing(general(UNANSWERED))
    earned = score(task, outcomes)
    if earned and isinstance(task, SimulationTask) and not _varies(task, answer, outcomes):
        known = Comparison(task, answer, outcomes).whole() if earned < 1 else None
        return _Verdict(0, (*filter(None, [known]), general("not-simulated")))
    if all(outcome.all_right for outcome in outcomes):
        return _Verdict(1)

    example = smallest_failure(outcomes)
    findings = tuple(diagnose(task, answer, outcomes, example))
    remarks = ("" if findings else _UNRECOGNISED(lang), progress(task, outcomes, lang))
    explained = bool(findings) and findings[0].complete and example.error is None
    details = "" if explained else show_failure(task, answer, example, lang)
    return _Verdict(earned, findings, remarks, details)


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
