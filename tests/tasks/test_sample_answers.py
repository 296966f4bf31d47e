"""Every stored answer gets its expected score and diagnosis, whatever the inputs."""

import os

from lehrmodul._outline import SECTIONS
from lehrmodul.course.samples import answers
from lehrmodul.tasks.checking import assess
from lehrmodul.tasks.model import ComputedTask, FunctionTask, SimulationTask
from lehrmodul.tasks.questions import Choice, Numeric
from tests.tasks.sheets import every_task

SEEDS = int(os.environ.get("LEHRMODUL_TEST_SEEDS", "3"))


@every_task(ComputedTask)
def test_right_answers_get_full_marks(task):
    assert len(task.right_answers) >= 2
    assert list(answers.right_answer_faults(task, answers.draws_for(task, SEEDS))) == []


@every_task(ComputedTask)
def test_mistakes_get_their_score_and_diagnosis(task):
    assert list(answers.mistake_faults(task, answers.draws_for(task, SEEDS))) == []


@every_task(ComputedTask)
def test_enough_mistakes_are_explained(task):
    is_formula = isinstance(task, FunctionTask) and not isinstance(task, SimulationTask)
    assert len({mistake.id for mistake in task.mistakes}) >= (5 if is_formula else 2)
    for known in (*task.mistakes, *task.symptoms):
        assert known.section in SECTIONS
        assert known.explanation.de != known.explanation.en


@every_task(Choice)
def test_only_the_key_scores(task):
    assert list(answers.choice_faults(task)) == []
    for option in task.options:
        assert not set("$\\{}") & set(assess(task.name, option.letter, lang="de").message)


@every_task(Numeric)
def test_numeric_items_know_their_wrong_values(task):
    assert list(answers.numeric_faults(task)) == []
