"""Judges a task within its notebook. Check cells, ``check`` and ``grade`` all come here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from lehrmodul._language import Language, Text
from lehrmodul.tasks.catalogue import find_task, sheet_of, task_names
from lehrmodul.tasks.checking import judge
from lehrmodul.tasks.diagnosis.finding import code_list
from lehrmodul.tasks.judgement import Judgement
from lehrmodul.tasks.model import FunctionTask, Task, ValueTask
from lehrmodul.tasks.result import NOT_RUN, UNANSWERED, Result
from lehrmodul.tasks.sheets.sheet import Sheet
from lehrmodul.tasks.work import remarks
from lehrmodul.tasks.work.calculation import Calculation
from lehrmodul.tasks.work.carrying import Carrier, Mended
from lehrmodul.tasks.work.failures import describe
from lehrmodul.tasks.work.history import Event, History, Origin
from lehrmodul.tasks.work.judged import from_other_cells, id_in_use, judged_answer
from lehrmodul.tasks.work.stand_ins import globals_used
from lehrmodul.tasks.work.statement import Failure

# A wrong function may meet a case by chance on one set of inputs, and miss it on another.
_CHANCE = 1 / 3


@dataclass(frozen=True)
class Examination:
    result: Result
    has_values: bool  # false if the answer never got as far as a result
    definition: Event | None


@dataclass
class Examiner:
    sheet: Sheet
    namespace: dict[str, Any]
    history: History
    lang: Language
    student: str
    seed: int | None = None  # of the inputs; None for the check cell's own
    book_url: str | None = None
    live: bool = False  # someone is at work, so cells may not have run, or not in their order
    # Called before each slow step with the score so far, for a grader that keeps the time.
    pace: Callable[[float], object] = lambda score: None
    _known: dict[tuple[str, str], tuple[list[object], Any]] = field(default_factory=dict)

    def examine(self, name: str, *, afresh: bool = False) -> Examination:
        if afresh:
            self._known.pop(("alone", name), None)
            self._known.pop(("examined", name), None)
        earlier = self._carrier().earlier(name) if name in self.sheet.entries else []
        examination: Examination = self._remembered("examined", name, earlier, self._examine)
        return examination

    def _remembered(self, kind: str, name: str, others: list[str], find: Callable[..., Any]) -> Any:
        definition = self.history.origin(name).definition
        state: list[object] = [self.student, self.history.failed_answer_cell(name)]
        state.append(definition and definition.is_withdrawn)
        for one in (name, *others):
            answer = self.namespace.get(one)
            state += [answer, *self.history.origin(one).events, *globals_used(answer).values()]
            state.append("" if callable(answer) else judged_answer(one, answer, "en"))
        before, found = self._known.get((kind, name), ([], None))
        if len(before) != len(state) or not all(map(_same, before, state)):
            found = find(name)
            self._known[kind, name] = state, found
        return found

    def _task(self, name: str) -> Task:
        return self.sheet.task(name) if name in self.sheet.entries else find_task(name)

    def _carrier(self) -> Carrier:
        return Carrier(
            self.sheet,
            self.namespace,
            self.history,
            self.student,
            self._alone,
            self._judge_function,
        )

    def _alone(self, name: str) -> Judgement:
        """The answer as it is, whatever it relies on."""
        judgement: Judgement = self._remembered("alone", name, [], self._judge)
        return judgement

    def _judge(self, name: str) -> Judgement:
        task, answer = self._task(name), self.namespace.get(name)
        if isinstance(task, FunctionTask):
            return self._judge_function(task, answer)
        return judge(task, answer, None, self.student, self._calculation(name))

    def _calculation(self, name: str) -> Calculation | None:
        statements = self.history.origin(name, given={"sheet"}).statements
        return Calculation(name, statements, dict(self.namespace)) if statements else None

    def _judge_function(self, task: FunctionTask, answer: Any) -> Judgement:
        self.pace(0)
        graded = judge(task, answer, self.seed)
        if self.seed is None or graded.score == 1:
            return graded
        self.pace(graded.score)
        shown = judge(task, answer, None)
        if shown.score == 1 and graded.score < 1 - _CHANCE:
            return graded.with_remark(remarks.ONLY_ON_SHOWN_INPUTS)
        return shown if shown.score > graded.score else graded

    def _examine(self, name: str) -> Examination:
        task, origin = self._task(name), self.history.origin(name)
        alone, definition = self._alone(name), origin.definition
        undefined = self.history.failed_answer_cell(name) or (definition and definition.failure)
        # The name may then still hold an older answer, which is not the one on the screen.
        own = 0 if undefined else alone.score
        failure = (origin.failure or undefined) if own < 1 else None
        if self.live and not failure and (result := self._out_of_step(task, origin, own)):
            return Examination(result, False, definition)

        # An error in a line that the answer does not need is the student's own to mend.
        is_aside = self.live and failure and failure.statement not in (None, *origin.statements)
        mended = self._best_mending(task, own) if own < 1 and not is_aside else None
        helpers = mended.helpers if mended else ()
        outcome = mended.outcome if mended else failure or alone
        if mended and helpers and (mended.score < own or alone.has_values > mended.has_values):
            # Right helpers do not fit this code, so nothing can be told of its own mistakes.
            result = self._bare(task, own, "builds-on-mistake", "")
            result, outcome = self._carried(result, helpers, remarks.BLOCKED), alone
        elif copy := self._unpaid_copy(name, helpers):
            result, outcome = self._charged_for(copy, task, own), alone
        else:
            self.pace(mended.score if mended else own)
            if isinstance(outcome, Failure):
                result = self._bare(task, own, *describe(outcome, self.lang))
            else:
                result = outcome.result(self.lang, self.book_url)
            if helpers:
                text = remarks.CARRIED if result.score == 1 else remarks.PARTLY_CARRIED
                result = self._carried(result, helpers, text)
        if isinstance(outcome, Failure):
            return Examination(result, False, definition)
        result = self._with_answer(result, task, is_current=not undefined)
        return Examination(result, outcome.has_values, definition)

    def _out_of_step(self, task: Task, origin: Origin, score: float) -> Result | None:
        """When the kernel does not hold what the cells on the screen would give."""
        name, lang = task.name, self.lang
        if name not in self.namespace:
            return self._bare(task, 0, NOT_RUN, remarks.NOT_RUN(lang, name=name))
        if origin.definition and origin.definition.is_withdrawn:
            return self._bare(task, 0, "outdated", remarks.WITHDRAWN(lang, name=name))
        changed = [n for n in task_names() if n in origin.outdated]
        if score == 1 or not (changed or "sheet" in origin.outdated):
            return None
        text = remarks.OUTDATED(lang, names=code_list(changed))
        text = remarks.ID_CHANGED(lang) if "sheet" in origin.outdated else text
        return self._with_answer(self._bare(task, score, "outdated", text), task, is_current=True)

    def _best_mending(self, task: Task, own: float) -> Mended | None:
        if task.name not in self.sheet.entries:
            return None
        best = None
        self.pace(own)
        for mended in self._carrier().mendings(task, self.namespace.get(task.name)):
            # Only a gain shows that a right helper, or another sheet's, is at fault.
            own_tasks = (one for one in mended.helpers if one in self.sheet.entries)
            counts = mended.score > own or any(self._alone(one).score < 1 for one in own_tasks)
            counts = counts or (not mended.helpers and mended.has_values)
            if counts and (best is None or mended.score > best.score):
                best = mended
            if best and best.score == 1:
                break
            self.pace(max(own, best.score if best else 0))
        return best

    def _unpaid_copy(self, name: str, helpers: Sequence[str]) -> str | None:
        """A wrong copy of another sheet's function is part of the first answer that uses it."""
        carrier = self._carrier()
        for copy in (
            n for n in helpers if n not in self.sheet.entries and self._alone(n).score < 1
        ):
            earlier = (one for one in carrier.earlier(name) if one in self.sheet.entries)
            users = (one for one in earlier if copy in carrier.uses(one))
            if all(self.examine(user).result.score == 1 for user in users):
                return copy
        return None

    def _charged_for(self, copy: str, task: Task, score: float) -> Result:
        self.pace(score)
        its = self.examine(copy).result
        lead = remarks.WRONG_COPY(self.lang, name=copy, number=sheet_of(copy).number)
        result = self._bare(task, score, "wrong-copy", f"{lead}\n\n{its.explanation}", its.details)
        return replace(result, section=its.section, book_url=self.book_url)

    def _carried(self, result: Result, helpers: Sequence[str], text: Text) -> Result:
        """Point to where the slip is, not to the answers that merely passed it on."""
        sources: list[str] = []
        for helper in helpers:
            its = self.examine(helper).result if helper in self.sheet.entries else None
            sources += its.carried if its and its.carried and its.score == 1 else [helper]
        sources = list(dict.fromkeys(sources))
        pointer = remarks.carried(text, self.sheet, sources, self.lang)
        spoiling = filter(self._carrier().spoils_its_input, sources)
        causes = (remarks.CHANGES_ARGUMENTS(self.lang, name=name) for name in spoiling)
        parts = (pointer, *causes, "" if result.score == 1 else result.explanation)
        return replace(result, explanation="\n\n".join(filter(None, parts)), carried=tuple(sources))

    def _bare(
        self, task: Task, score: float, mistake: str, explanation: str, details: str = ""
    ) -> Result:
        return Result(
            task.name, self.lang, score, float(task.points), mistake, explanation, details
        )

    def _with_answer(self, result: Result, task: Task, *, is_current: bool) -> Result:
        if result.mistake == UNANSWERED and not result.score:
            return result
        shown = []
        if is_current and task.name in self.namespace:
            shown.append(judged_answer(task.name, self.namespace[task.name], self.lang))
        if isinstance(task, ValueTask) and task.data:
            shown.append(id_in_use(self.student, self.lang))
        if (
            isinstance(task, ValueTask)
            and result.score < 1
            and result.mistake in (None, "imprecise")
        ):
            calculation = self._calculation(task.name)
            if task.data and not (calculation and calculation.is_from_the_data):
                advice = remarks.CHECK_THE_ID(self.lang)
                result = replace(result, explanation=f"{result.explanation}\n\n{advice}")
            if lines := from_other_cells(self.history.origin(task.name), self.sheet, self.lang):
                result = replace(result, details=f"{result.details}\n\n{lines}".lstrip())
        return replace(result, judged="\n".join(shown))


def _same(before: object, now: object) -> bool:
    return before is now or (isinstance(before, str) and isinstance(now, str) and before == now)
