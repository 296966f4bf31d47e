"""Strikingly similar answers. They are a hint for the instructor, never a proof."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from lehrmodul.submission.results import Result

# Below this size, people who work alone arrive at the same answer.
_MIN_WORDS = 15
_MIN_TEXT_SIMILARITY = 90
_MAX_TEXT = 1000


@dataclass(frozen=True)
class Similar:
    students: tuple[str, ...]
    tasks: tuple[str, ...]


class Comparison:
    """Collects one sheet's answers, then names the small groups that share rare ones."""

    def __init__(self) -> None:
        self._students = 0
        self._code: dict[tuple[str, str], list[str]] = defaultdict(list)
        self._texts: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))

    def add(self, result: Result) -> None:
        self._students += 1
        for task in result.tasks:
            words = task.answer.casefold().split()
            if task.fingerprint:
                self._code[task.name, task.fingerprint].append(result.student)
            elif task.is_written and len(words) >= _MIN_WORDS:
                self._texts[task.name][" ".join(words)[:_MAX_TEXT]].append(result.student)

    def groups(self) -> list[Similar]:
        # What many have written comes from the lecture or the book.
        rare = range(2, max(3, min(self._students // 20, 8)) + 1)
        shared: dict[tuple[str, ...], list[str]] = defaultdict(list)
        code = ((task, students) for (task, _), students in self._code.items())
        for task, students in (*code, *self._similar_texts()):
            if len(students) in rare:
                shared[tuple(sorted(students))].append(task)
        found = [Similar(students, tuple(tasks)) for students, tasks in shared.items()]
        return sorted(found, key=lambda similar: (-len(similar.tasks), similar.students))

    def _similar_texts(self) -> Iterator[tuple[str, list[str]]]:
        from rapidfuzz import fuzz, process

        for task, authors in self._texts.items():
            rest = list(authors)
            while rest:
                text = rest.pop()
                matches = process.extract(
                    text, rest, scorer=fuzz.ratio, score_cutoff=_MIN_TEXT_SIMILARITY, limit=None
                )
                alike = {text, *(match[0] for match in matches)}
                rest = [other for other in rest if other not in alike]
                yield task, [student for answer in alike for student in authors[answer]]
