"""Reads a sheet's text source: prose in both languages, code and tasks stated once."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from lehrmodul._errors import InputError
from lehrmodul._language import LANGUAGES, Text

_BLOCK = re.compile(
    r"^```\{(?P<directive>[\w-]+)\}[ \t]*(?P<argument>[^\n]*)\n(?P<body>.*?)^```[ \t]*$",
    re.MULTILINE | re.DOTALL,
)
_LANGUAGE_MARK = re.compile(r"^<!-- (de|en) -->[ \t]*$", re.MULTILINE)
_OPTIONS = re.compile(r"\A(?:^:(?:points|needs):.*\n)*", re.MULTILINE)
_POINTS = re.compile(r"^:points: *(\d+(?:\.\d+)?) *$", re.MULTILINE)
_NEEDS = re.compile(r"^:needs:(.*)", re.MULTILINE)
_HEADING = re.compile(r"^### (.*)$", re.MULTILINE)
_COMMENT = re.compile(r"(\s*)#(de|en) (.*)")
# Words that go when a course leaves out the task that they refer to.
REMARK = re.compile(r"\[(?P<words>[^\[\]\n]*)\]\(with:(?P<task>\w+)\)")


@dataclass(frozen=True)
class Prose:
    text: Text


@dataclass(frozen=True)
class Code:
    """Given code. If it is ``editable``, it only shows the student's work and may fail."""

    source: Text
    editable: bool
    may_fail: bool = False  # although it is not editable, for it calls the student's functions


@dataclass(frozen=True)
class Solution:
    """The place of a task, with the code that solves it. Items of the bank have no points here."""

    task: str
    points: float | None
    source: Text
    needs: tuple[str, ...] = ()


def read_script(path: Path, languages: Sequence[str] = LANGUAGES) -> list[Prose | Code | Solution]:
    name = f"{path.parent.name}/{path.name}"
    try:
        content = path.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError(f"{name} is not UTF-8 text.") from error

    def place(position: int) -> str:
        line = content.count("\n", 0, position) + 1
        return f"{name}, line {line}"

    blocks: list[Prose | Code | Solution] = []
    end = 0
    for block in _BLOCK.finditer(content):
        blocks += _prose(content[end : block.start()], place(end), languages)
        blocks.append(_directive(block, place(block.start())))
        end = block.end()
    return [*blocks, *_prose(content[end:], place(end), languages)]


def last_heading(blocks: Sequence[Prose | Code], lang: str) -> tuple[int, re.Match[str]] | None:
    """The last third-level heading, which is the next task's, and the position of its block."""
    found = [
        (position, heading)
        for position, block in enumerate(blocks)
        if isinstance(block, Prose)
        for heading in _HEADING.finditer(block.text(lang))
    ]
    return found[-1] if found else None


def _prose(text: str, place: str, needed: Sequence[str]) -> Iterator[Prose]:
    before, *marked = _LANGUAGE_MARK.split(text)
    languages, texts = marked[::2], [part.strip() for part in marked[1::2]]
    if "```{" in text:
        raise InputError(f"{place}: a block after this line is not closed.")
    if len(needed) == 1 and set(languages) <= set(needed):
        # One language needs no marks. The title is then a block by its line alone.
        parts = re.split(r"\A(# .*)", before.strip()) + texts
        return (Prose(Text(part, part)) for part in map(str.strip, parts) if part)
    if before.strip() or languages != ["de", "en"] * (len(languages) // 2) or not all(texts):
        others = "" if len(needed) > 1 else f", or in {needed[0]} alone"
        form = f"<!-- de --> text, then <!-- en --> text{others}"
        raise InputError(f"{place}: prose must come as {form}.")
    return (Prose(Text(de, en)) for de, en in zip(texts[::2], texts[1::2], strict=True))


def _directive(block: re.Match[str], place: str) -> Code | Solution:
    directive, argument, body = block["directive"], block["argument"].strip(), block["body"]
    if "```{" in body:
        raise InputError(f"{place}: this block is not closed.")
    code = _OPTIONS.sub("", body)
    options = body.removesuffix(code)
    source = Text(*(_in_language(code, lang) for lang in LANGUAGES))
    if directive == "task" and argument:
        points, needs = _POINTS.search(options), " ".join(_NEEDS.findall(options))
        needed = tuple(re.findall(r"\w+", needs))
        return Solution(argument, float(points[1]) if points else None, source, needed)
    if directive == "code-cell" and argument in ("", "try"):
        return Code(source, editable=bool(argument))
    raise InputError(f"{place}: expected {{task}} NAME, {{code-cell}} or {{code-cell}} try.")


def _in_language(code: str, lang: str) -> str:
    lines = []
    for line in code.strip("\n").splitlines():
        comment = _COMMENT.fullmatch(line)
        if not comment:
            lines.append(line.rstrip())
        elif comment[2] == lang:
            lines.append(f"{comment[1]}# {comment[3].rstrip()}")
    return "\n".join(lines)
