"""Deciding which of the tutors' marks go into the gradebook. In doubt, none does."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.gradebook import Gradebook
from lehrmodul.course.grading.marking.anonymity import masked
from lehrmodul.course.grading.marking.answers import Answer, Mark, Question, answers
from lehrmodul.course.grading.marking.marks_file import Entry
from lehrmodul.course.grading.marking.records import QuestionRecord, Records


class Verdict(Enum):
    TAKEN = auto()
    ALREADY_THERE = auto()
    SUPERSEDED = auto()  # the same tutor's revision was imported earlier
    FILES_DISAGREE = auto()
    GRADEBOOK_CHANGED = auto()
    ANSWER_CHANGED = auto()
    ANSWER_GONE = auto()


@dataclass(frozen=True)
class Refusal:
    verdict: Verdict
    entries: list[Entry]
    student: str = ""
    short_id: str = ""
    present: Mark = field(default_factory=Mark)


@dataclass
class Outcome:
    """For one question."""

    counts: dict[Verdict, int] = field(default_factory=lambda: defaultdict(int))
    refusals: list[Refusal] = field(default_factory=list)

    def refuse(self, verdict: Verdict, entries: list[Entry], answer: Answer) -> None:
        student = answer.result.label
        self.refusals.append(Refusal(verdict, entries, student, answer.short_id, answer.mark))


def merge(
    folder: GradedFolder,
    gradebook: Gradebook,
    records: Records,
    question: Question,
    entries: list[Entry],
) -> Outcome:
    record, outcome = records.load(question.name), Outcome()
    by_answer: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_answer[entry.answer].append(entry)

    for answer in answers(folder, gradebook, records, question):
        given = _newest(by_answer.pop(answer.id, []))
        if outdated := [entry for entry in given if entry.version != answer.version]:
            outcome.refuse(Verdict.ANSWER_CHANGED, outdated, answer)
        given = [_unmasked(e, answer, folder.settings.lang) for e in given if e not in outdated]
        if not given:
            continue
        verdict, entry = _judge(given, answer, records, record)
        if verdict in (Verdict.FILES_DISAGREE, Verdict.GRADEBOOK_CHANGED):
            outcome.refuse(verdict, given, answer)
            continue
        outcome.counts[verdict] += 1
        mark = entry.mark
        if verdict is Verdict.TAKEN:
            gradebook.set_mark(answer.result, question.item.id, mark.points, mark.comment, mark.met)
        if verdict is not Verdict.SUPERSEDED:
            _remember(record, entry, mark.code(records))
    outcome.refusals += [Refusal(Verdict.ANSWER_GONE, left) for left in by_answer.values()]

    # In this order: if the run dies in between, the same import again completes the record.
    gradebook.commit()
    records.save(question.name, record)
    return outcome


def _newest(entries: list[Entry]) -> list[Entry]:
    last = [one for one in entries if not any(other.revises(one.history) for other in entries)]
    return last or entries  # histories that were edited into a circle


def _unmasked(entry: Entry, answer: Answer, lang: str) -> Entry:
    """The page hid the student's name in a comment, which the student should still read."""
    if entry.mark.comment != masked(answer.mark.comment, answer.result, lang).strip():
        return entry
    return replace(entry, mark=replace(entry.mark, comment=answer.mark.comment))


def _judge(
    entries: list[Entry], answer: Answer, records: Records, record: QuestionRecord
) -> tuple[Verdict, Entry]:
    first, present = entries[0], answer.mark.code(records)
    if any(entry.mark != first.mark for entry in entries):
        return Verdict.FILES_DISAGREE, first
    imported, history = record.imported.get(answer.id, ("", []))
    is_from_import = imported == present
    if is_from_import and all(entry.history[-1] in history[:-1] for entry in entries):
        return Verdict.SUPERSEDED, first
    if first.mark == answer.mark:
        # Giving a changed answer the same mark again confirms it.
        return Verdict.TAKEN if answer.changed_since_marked else Verdict.ALREADY_THERE, first
    for entry in entries:
        if entry.before == present or (is_from_import and entry.revises(history)):
            return Verdict.TAKEN, entry
    return Verdict.GRADEBOOK_CHANGED, first


def _remember(record: QuestionRecord, entry: Entry, code: str) -> None:
    """A second tutor who agrees does not take the first one's right to revise."""
    known, history = record.imported.get(entry.answer, ("", []))
    if known != code or entry.revises(history):
        # The earlier words stay, so that a file which this mark has settled counts as older.
        earlier = [word for word in history if word not in entry.history]
        record.imported[entry.answer] = (code, [*earlier, *entry.history])
