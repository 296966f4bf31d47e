"""Establishes a function's slip by the one edit that makes the function right."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from lehrmodul.tasks.diagnosis.finding import Finding
from lehrmodul.tasks.diagnosis.source.bench import Bench, agree, deviation
from lehrmodul.tasks.diagnosis.source.code import Edit
from lehrmodul.tasks.diagnosis.source.facts import certain_slips
from lehrmodul.tasks.diagnosis.source.focus import aside, clear_right_results
from lehrmodul.tasks.diagnosis.source.limits import LONGEST_AXIS, Allowance
from lehrmodul.tasks.diagnosis.source.program import Program
from lehrmodul.tasks.diagnosis.source.report import ALL_ELSE_RIGHT, Slips, described
from lehrmodul.tasks.diagnosis.source.rules import FORMULA, PYTHON
from lehrmodul.tasks.diagnosis.source.rules.patterns import Rule
from lehrmodul.tasks.diagnosis.source.texts import is_about_formula
from lehrmodul.tasks.model import FunctionTask, SimulationTask
from lehrmodul.tasks.trials import Outcome, Refused, Trial, attempt, make_trial, trials_for

_FRESH_SEED = 1
# Only code that is slow as the student wrote it needs this long on all inputs.
_SECONDS_TO_CONFIRM, _SECONDS_TO_CONFIRM_SIMULATION = 3.0, 8.0
_MOST_CERTAIN_SLIPS = 2
_FEWER_REPLICATIONS = (10, 50, 250, LONGEST_AXIS)
# A simulation that only just fails could be "repaired" by any edit that shifts its random numbers.
_CLEARLY_WRONG, _CLEARLY_RIGHT = 1.5, 0.75


def slips_in_function(
    task: FunctionTask, program: Program, outcomes: Sequence[Outcome], example: Outcome
) -> Slips:
    search = _Search(task, outcomes)
    failed = search.first_failure(program, example)
    if failed is None:
        return Slips()
    everything = frozenset(range(len(task.outputs)))
    certain: list[Finding] = []
    # A slip that is certain is mended first, and the search goes on behind it.
    while len(certain) < _MOST_CERTAIN_SLIPS:
        slip = next(certain_slips(program.code, failed), None)
        if slip is None:
            break
        if search.confirms(program, slip, failed.trial):
            return Slips((*certain, described(program.code, slip, ALL_ELSE_RIGHT)), everything)
        if edit := search.repair(program, PYTHON, failed.trial):
            return Slips((*certain, described(program.code, edit, ALL_ELSE_RIGHT)), everything)
        certain.append(described(program.code, slip))
        if not slip.changes:
            return Slips(tuple(certain))
        program = program.after(slip)
        if (failed := search.next_failure(program, failed.trial)) is None:
            return Slips(tuple(certain))
    edit = search.repair(program, PYTHON, failed.trial)
    if not edit and (both := search.second_repair(program, failed.trial)):
        return Slips((*certain, *both), everything)
    if edit := edit or search.formula(program, failed):
        return Slips((*certain, described(program.code, edit, ALL_ELSE_RIGHT)), everything)
    return Slips(tuple(certain))


class _Search:
    def __init__(self, task: FunctionTask, outcomes: Sequence[Outcome]) -> None:
        self._task, self._bench, self._outcomes = task, Bench(task), outcomes
        self._is_simulation = isinstance(task, SimulationTask)
        # Those that failed come first, to give up early.
        self._trials = [one.trial for one in sorted(outcomes, key=lambda one: one.all_right)]
        self._leads: dict[Program, Edit] = {}  # right on the first input, but not on all
        self._to_confirm = (
            _SECONDS_TO_CONFIRM_SIMULATION if self._is_simulation else _SECONDS_TO_CONFIRM
        )
        self._worst = max(outcomes, key=deviation)

    def first_failure(self, program: Program, example: Outcome) -> Outcome | None:
        """The failure on which edits are tried first, if the rebuilt code shows it again."""
        if not self._is_simulation:
            outcome = self._bench.observe(program, example.trial)
            return outcome if outcome and not outcome.all_right else None
        if deviation(self._worst) < _CLEARLY_WRONG:
            return None
        trial = example.trial if deviation(example) > 3 else self._worst.trial
        for smaller in self._shortened(trial):
            outcome = self._bench.observe(program, smaller)
            if outcome and deviation(outcome) > _CLEARLY_WRONG:
                return outcome
        return None

    def next_failure(self, program: Program, trial: Trial) -> Outcome | None:
        for one in (trial, *self._trials[:20]):
            outcome = self._bench.observe(program, one)
            if outcome is None or not outcome.all_right:
                return outcome
        return None

    def repair(self, program: Program, rules: Iterable[Rule], trial: Trial) -> Edit | None:
        for edit, outcome in self._bench.trying(program, rules, trial):
            if outcome.all_right and self.confirms(program, edit, trial):
                return edit
            if outcome.all_right and not is_about_formula(edit.id) and not self._is_simulation:
                self._leads.setdefault(program, edit)
        return None

    def second_repair(self, program: Program, trial: Trial) -> tuple[Finding, ...]:
        """Two slips of Python, of which the first input shows only one."""
        lead = self._leads.get(program)
        if lead is None or any("\n" in change.text for change in lead.changes):
            return ()  # Moved lines would spoil the numbers in the second quotation.
        further = program.after(lead)
        failed = self.next_failure(further, trial)
        if not failed or not (edit := self.repair(further, PYTHON, failed.trial)):
            return ()
        # The second edit must not merely make up for the first.
        if _rows(program, lead) & _rows(further, edit):
            return ()
        return described(program.code, lead), described(further.code, edit, ALL_ELSE_RIGHT)

    def formula(self, program: Program, failed: Outcome) -> Edit | None:
        """The repair of a formula, sought first where all wrong results come from."""
        code, names = program.code, [output.name for output in self._task.outputs]
        wrong = {j for j in range(len(names)) if not failed.is_right(j)}
        # A simulation's tolerance hides what a variable does to a result.
        if not self._is_simulation:
            right = {j for j in range(len(names)) if all(o.is_right(j) for o in self._outcomes)}
            clear_right_results(code, program.name, names, right)
        cleared = set(code.cleared)
        if failed.error is None:
            code.cleared |= aside(code, program.name, names, wrong)
        if edit := self.repair(program, FORMULA, failed.trial):
            return edit
        code.cleared = cleared
        return self.repair(program, FORMULA, failed.trial)

    def confirms(self, program: Program, edit: Edit, first: Trial) -> bool:
        """Whether the edited function is right on all inputs, and on fresh ones."""
        if not edit.changes or not self._passes(program, edit, [first, *self._trials]):
            return False
        if not self._passes(program, edit, trials_for(self._task, _FRESH_SEED, "")):
            return False
        if self._is_simulation and not self._varies(program, edit, first):
            return False
        try:  # The edit may have uncovered a call of the reference, which earns nothing.
            return attempt(self._task, program.run(edit), first, guarded=True).all_right
        except Refused:
            return False

    def _passes(self, program: Program, edit: Edit, trials: Sequence[Trial]) -> bool:
        watch = Allowance(0)
        outcomes = self._bench.run(program, edit, trials, self._to_confirm)
        self._to_confirm -= watch.spent
        if len(outcomes) < len(trials) or not outcomes[-1].all_right:
            return False
        return not self._is_simulation or max(map(deviation, outcomes)) < _CLEARLY_RIGHT

    def _varies(self, program: Program, edit: Edit, trial: Trial) -> bool:
        """A simulation that ignores ``rng`` earns nothing, however close its results are."""
        again = (replace(trial, seed=trial.seed + step) for step in range(4))
        runs = [self._bench.run(program, edit, [one], self._to_confirm) for one in again]
        outputs = range(len(self._task.outputs))
        return all(runs) and not all(agree(runs[0][0], run[0], j) for run in runs for j in outputs)

    def _shortened(self, trial: Trial) -> Iterable[Trial]:
        """The same trial with fewer replications, on which many more edits can be tried."""
        if "replications" not in self._task.parameters:
            yield trial
            return
        position = self._task.parameters.index("replications")
        for count in sorted({min(one, trial.arguments[position]) for one in _FEWER_REPLICATIONS}):
            arguments = (*trial.arguments[:position], count, *trial.arguments[position + 1 :])
            yield make_trial(self._task, trial.case, arguments, trial.seed)


def _rows(program: Program, edit: Edit) -> set[int]:
    return {program.code.text.count("\n", 0, change.start) for change in edit.changes}
