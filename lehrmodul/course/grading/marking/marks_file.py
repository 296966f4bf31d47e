"""Reading the file that a marking page saves. ``page/work.js`` writes it."""

import json
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lehrmodul._errors import InputError
from lehrmodul._language import printable
from lehrmodul.course.grading.marking.answers import Mark, Question
from lehrmodul.course.grading.marking.records import Records

FORMAT = 1
_FORMAT_KEY = "lehrmodul_marks"
_POINTS = re.compile(r"[0-9]+([.,][0-9]{1,2})?")
_MAX_BYTES = 100_000_000
_SAVE_AGAIN = "Save the marks again from the marking page."


@dataclass(frozen=True)
class Entry:
    """A tutor's mark for one answer."""

    file: Path
    answer: str
    version: str  # of the answer that the tutor read
    before: str  # the code of the mark that the gradebook had at the export
    mark: Mark
    # The page adds a random word whenever a mark that it has saved is changed. So a revision can
    # be told from another tutor's opinion, and from an older file, without trusting any clock.
    history: list[str]

    def revises(self, history: list[str]) -> bool:
        return history[-1] in self.history[:-1]


def heading(records: Records, question: Question) -> dict[str, Any]:
    """What a page puts at the top of its file."""
    return {
        _FORMAT_KEY: FORMAT,
        "folder": records.folder_id,
        "question": question.name,
        "rubric": question.rubric_points,
    }


def read_marks(
    path: Path, records: Records, questions: list[Question]
) -> tuple[Question, list[Entry]]:
    stored = _read_json(path)
    if stored.get("folder") != records.folder_id:
        raise InputError(
            f"{path} comes from a page of another graded folder, or this one has lost its file "
            "marking/key since the export."
        )
    question = next((one for one in questions if one.name == stored.get("question")), None)
    if question is None:
        raise InputError(f"{path} is for a question that this graded folder does not have.")
    if stored.get("rubric") != question.rubric_points:
        raise InputError(
            f"{path} was marked by a rubric with other lines or points than {question.name} has "
            "now. Export again."
        )
    if not isinstance(stored.get("marks"), list):
        raise InputError(f"{path} has no list of marks. {_SAVE_AGAIN}")
    entries = []
    for number, item in enumerate(stored["marks"], 1):
        try:
            entries.append(_entry(path, item, question))
        except InputError as fault:
            raise InputError(f"{path}, mark {number}: {fault} {_SAVE_AGAIN}") from None
    if max(Counter(entry.answer for entry in entries).values(), default=0) > 1:
        raise InputError(f"{path} has two marks for one answer. {_SAVE_AGAIN}")
    return question, entries


def _read_json(path: Path) -> dict[str, Any]:
    with path.open("rb") as stream:
        data = stream.read(_MAX_BYTES)
    if b"lehrmodul marking page" in data[:1000]:
        raise InputError(
            f"{path} is the marking page itself. Import the .json file that its button saves."
        )
    try:
        stored = json.loads(data)  # from bytes, which may be UTF-16 or begin with a BOM
    except UnicodeDecodeError as error:
        if _FORMAT_KEY.encode() in data and error.end < len(data):
            raise InputError(f"{path} is no longer in UTF-8. {_SAVE_AGAIN}") from None
        stored = None
    except (ValueError, RecursionError):
        stored = None
    if stored is None and (_FORMAT_KEY.encode() in data or len(data) < 30):
        raise InputError(f"{path} is cut off or damaged. {_SAVE_AGAIN}")
    if not isinstance(stored, dict) or _FORMAT_KEY not in stored:
        raise InputError(f"{path} is no file of marks that a marking page saved.")
    version = stored[_FORMAT_KEY]
    if isinstance(version, int) and version > FORMAT:
        raise InputError(f"{path} has format {version}, which needs a newer lehrmodul.")
    if version != FORMAT:
        raise InputError(f'{path} has no valid format in "{_FORMAT_KEY}". {_SAVE_AGAIN}')
    return stored


def _entry(path: Path, item: Any, question: Question) -> Entry:
    fields = item if isinstance(item, dict) else {}
    for name in ("answer", "version", "before", "comment"):
        if not isinstance(fields.get(name), str):
            raise InputError(f'"{name}" is missing or no text.')
    history, met, lines = fields.get("history"), fields.get("met"), question.rubric_points
    if not (history and _is_list_of(str, history)):
        raise InputError('"history" is missing or damaged.')
    if met is not None and not (_is_list_of(bool, met) and len(met) == len(lines)):
        raise InputError(f'"met" must say true or false for each of the {len(lines)} lines.')
    if "points" not in fields:
        raise InputError('"points" is missing.')
    points = _points(fields["points"], question.item.points)
    # Feedback must not list lines that contradict the points.
    if met and points != round(sum(p for p, is_met in zip(lines, met, strict=True) if is_met), 2):
        met = None
    comment = fields["comment"].encode(errors="replace").decode()  # half an emoji cannot be stored
    mark = Mark(points, comment, met or None)
    return Entry(path, fields["answer"], fields["version"], fields["before"], mark, history)


def _points(value: Any, maximum: float) -> float | None:
    if value is None:
        return None
    is_typed = isinstance(value, str) and _POINTS.fullmatch(value.strip())
    number = float(value.replace(",", ".")) if is_typed else value
    if type(number) not in (int, float) or not 0 <= number <= maximum:
        shown = printable(json.dumps(value, ensure_ascii=False), 30)
        raise InputError(f"the points must be a number from 0 to {maximum:g}, not {shown}.")
    return float(number)


def _is_list_of(kind: type, value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(one, kind) for one in value)
