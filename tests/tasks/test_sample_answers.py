"""Every stored answer gets its expected score and diagnosis, whatever the inputs."""

import os

import pytest

from lehrmodul._outline import SECTIONS
from lehrmodul.tasks.checking import assess
from lehrmodul.tasks.guard import Guard
from lehrmodul.tasks.model import ComputedTask, FunctionTask, SimulationTask, ValueTask
from lehrmodul.tasks.questions import Choice, Numeric
from tests.tasks.sheets import every_task

SEEDS = int(os.environ.get("LEHRMODUL_TEST_SEEDS", "3"))


@pytest.fixture(autouse=True)
def without_guard(monkeypatch):
    """Stored answers lie in the package, so the guard would refuse them all."""
    monkeypatch.setattr(Guard, "__enter__", lambda guard: guard)
    monkeypatch.setattr(Guard, "__exit__", lambda guard, *error: None)


def seeds_for(task):
    """The self-check's seed and others. Values are cheap to check, so they get more."""
    if isinstance(task, ValueTask):
        return range(3 * SEEDS if task.data else 1)
    return [None, *range(1, SEEDS)]


def checked(task, answer, seed):
    student = f"student {seed}"
    if isinstance(task, ValueTask):
        answer = answer(task.data.of(student)) if task.data else answer()
    return assess(task.name, answer, seed=seed, student=student)


@every_task(ComputedTask)
def test_right_answers_get_full_marks(task):
    assert len(task.right_answers) >= 2
    for seed in seeds_for(task):
        for answer in task.right_answers:
            result = checked(task, answer, seed)
            assert (result.score, result.mistake) == (1, None), f"seed {seed}: {result}"


@every_task(ComputedTask)
def test_mistakes_get_their_score_and_diagnosis(task):
    surprises = []
    for seed in seeds_for(task):
        for position, mistake in enumerate(task.mistakes):
            result = checked(task, mistake.answer, seed)
            low, high = mistake.score if isinstance(mistake.score, tuple) else [mistake.score] * 2
            as_expected = low - 1e-9 <= result.score <= high + 1e-9 and result.score < 1
            if result.mistake != mistake.id or not as_expected:
                surprises.append(
                    f"seed {seed}: no. {position}, {mistake.id} with {mistake.score}, "
                    f"got {result.mistake} with {result.score:.4f}"
                )
    assert not surprises, "\n".join(surprises)


@every_task(ComputedTask)
def test_enough_mistakes_are_explained(task):
    is_formula = isinstance(task, FunctionTask) and not isinstance(task, SimulationTask)
    assert len({mistake.id for mistake in task.mistakes}) >= (5 if is_formula else 2)
    for known in (*task.mistakes, *task.symptoms):
        assert known.section in SECTIONS
        assert known.explanation.de != known.explanation.en


@every_task(Choice)
def test_only_the_key_scores(task):
    for option in task.options:
        result = assess(task.name, option.letter, lang="de")
        assert (result.score, result.mistake) == (option.correct, option.mistake)
        assert option.feedback.de in result.explanation
        assert not set("$\\{}") & set(result.message)


@every_task(Numeric)
def test_numeric_items_know_their_wrong_values(task):
    for value in (task.value, task.value + task.tolerance, f"{task.value}".replace(".", ",")):
        assert assess(task.name, value).score == 1
    for wrong in task.mistakes:
        result = assess(task.name, wrong.value)
        assert (result.score, result.mistake) == (0, wrong.id)
