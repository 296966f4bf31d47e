"""Strikingly similar answers. They are a hint for the instructor, never a proof."""

import ast
import hashlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from lehrmodul.course.grading.results import Result

# Below these sizes, people who work alone arrive at the same answer.
_MIN_NODES = 60
_MIN_WORDS = 15
_MIN_TEXT_SIMILARITY = 90
_MAX_TEXT = 1000


def fingerprint(definition: ast.stmt) -> str:
    """Equal for functions that differ only in comments, layout and the names of variables."""
    nodes = list(ast.walk(definition))
    if len(nodes) < _MIN_NODES:
        return ""
    own = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    own |= {n.arg for n in nodes if isinstance(n, ast.arg)}
    numbers: dict[str, int] = {}
    remarks = {n for e in nodes if _is_remark(e) for n in ast.walk(e)}
    words = []
    for node in (node for node in nodes if node not in remarks):
        match node:
            case ast.Name(id=name) | ast.arg(arg=name):
                words.append(str(numbers.setdefault(name, len(numbers))) if name in own else name)
            case ast.Attribute(attr=name) | ast.keyword(arg=str(name)):
                words.append(name)
            case ast.Constant(value=float(value)):
                words.append(repr(value))
            case _:
                words.append(type(node).__name__)
    return hashlib.sha256(" ".join(words).encode()).hexdigest()[:16]


def _is_remark(node: ast.AST) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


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
