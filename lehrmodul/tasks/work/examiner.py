"""Judges a task within its notebook. Check cells, ``check`` and ``grade`` all come here."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from lehrmodul._language import Language, Text
from lehrmodul.tasks.catalogue import find_task, sheets
from lehrmodul.tasks.checking import Judgement, judge
from lehrmodul.tasks.diagnosis.finding import code_list
from lehrmodul.tasks.model import FunctionTask, Task, ValueTask
from lehrmodul.tasks.result import NOT_RUN, UNANSWERED, Result
from lehrmodul.tasks.sheets.sheet import Sheet
from lehrmodul.tasks.work import remarks
from lehrmodul.tasks.work.calculation import Calculation
from lehrmodul.tasks.work.carrying import Carrier, Mended
from lehrmodul.tasks.work.failures import describe
from lehrmodul.tasks.work.history import Event, History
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
    namespace: Mapping[str, Any]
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
        state: list[object] = [self.student]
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
        if entry := self.sheet.entries.get(name):
            return self.sheet.tasks[entry.number - 1]
        return find_task(name)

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
        alone = self._alone(name)
        undefined = self.history.failed_answer_cell(name) or (
            origin.definition.failure if origin.definition else None
        )
        # The name may then still hold an older answer, which is not the one on the screen.
        own = 0 if undefined else alone.score
        failure = (origin.failure or undefined) if own < 1 else None

        def examined(result: Result, has_values: bool) -> Examination:
            return Examination(result, has_values, origin.definition)

        if self.live and not failure:
            if name not in self.namespace:
                return examined(
                    self._bare(task, 0, NOT_RUN, remarks.NOT_RUN(self.lang, name=name)), False
                )
            if own < 1 and (outdated := self._outdated(origin.outdated)):
                result = self._bare(task, own, "outdated", outdated)
                return examined(self._with_answer(result, task), False)

        mended = self._best_mending(task, own) if own < 1 else None
        if (
            mended
            and mended.helpers
            and (mended.score < own or alone.has_values > mended.has_values)
        ):
            # Right helpers do not fit this code, so nothing can be told of its own mistakes.
            result = self._bare(task, own, "builds-on-mistake", "")
            result = self._carried(self._with_answer(result, task), mended, remarks.BLOCKED)
            return examined(result, True)
        self.pace(mended.score if mended else own)
        outcome = mended.outcome if mended else failure or alone
        if isinstance(outcome, Failure):
            result = self._bare(task, own, *describe(outcome, self.lang))
        else:
            result = self._with_answer(outcome.result(self.lang, self.book_url), task)
        if mended and mended.helpers:
            text = remarks.CARRIED if result.score == 1 else remarks.PARTLY_CARRIED
            result = self._carried(result, mended, text)
        return examined(result, isinstance(outcome, Judgement) and outcome.has_values)

    def _best_mending(self, task: Task, own: float) -> Mended | None:
        if task.name not in self.sheet.entries:
            return None
        best = None
        self.pace(own)
        for mended in self._carrier().mendings(task, self.namespace.get(task.name)):
            # A function that merely shares its name with another sheet's task is not wrong.
            is_copy = mended.helpers and self.sheet.entries.keys().isdisjoint(mended.helpers)
            counts = mended.score > own or (
                not is_copy and bool(mended.helpers or mended.has_values)
            )
            if counts and (best is None or mended.score > best.score):
                best = mended
            if best and best.score == 1:
                break
            self.pace(max(own, best.score if best else 0))
        return best

    def _carried(self, result: Result, mended: Mended, text: Text) -> Result:
        """Point to where the slip is, not to the answers that merely passed it on."""
        sources: list[str] = []
        for helper in mended.helpers:
            its = self.examine(helper).result if helper in self.sheet.entries else None
            sources += its.carried if its and its.carried and its.score == 1 else [helper]
        sources = list(dict.fromkeys(sources))
        pointer = remarks.carried(text, self.sheet, sources, self.lang)
        parts = (pointer, "" if result.score == 1 else result.explanation)
        return replace(result, explanation="\n\n".join(filter(None, parts)), carried=tuple(sources))

    def _outdated(self, changed: frozenset[str]) -> str:
        if "sheet" in changed:
            return remarks.ID_CHANGED(self.lang)
        answers = [name for sheet in sheets().values() for name in sheet.entries if name in changed]
        return remarks.OUTDATED(self.lang, names=code_list(answers)) if answers else ""

    def _bare(
        self, task: Task, score: float, mistake: str, explanation: str, details: str = ""
    ) -> Result:
        return Result(
            task.name, self.lang, score, float(task.points), mistake, explanation, details
        )

    def _with_answer(self, result: Result, task: Task) -> Result:
        if result.mistake == UNANSWERED and not result.score:
            return result
        shown = []
        if task.name in self.namespace:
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
