"""The student's code with all that it reads, to be run with an edit and apart from the notebook."""

import ast
import copy
import inspect
import linecache
import textwrap
import tokenize
from collections.abc import Iterable, Iterator, Mapping, Sequence
from types import CodeType, FunctionType
from typing import Any

import numpy as np
import pandas as pd

from lehrmodul._paths import PACKAGE
from lehrmodul.tasks import _solutions
from lehrmodul.tasks.catalogue import sheet_of, task_names
from lehrmodul.tasks.diagnosis.source.code import Code, Edit, Piece, changed, names_in
from lehrmodul.tasks.diagnosis.source.limits import EXPONENT, Exponent, compiled, outer
from lehrmodul.tasks.sheets import script
from lehrmodul.tasks.sheets.sheet import Sheet
from lehrmodul.tasks.work.calculation import Calculation

_MOST_CHARACTERS = 12_000
_MUTABLE = (np.ndarray, pd.DataFrame, pd.Series, list, dict, set, tuple, np.random.Generator)
# Code that reaches beyond its variables is not run in ways that the student never wrote.
_OUTSIDE = {"open", "os", "sys", "shutil", "subprocess", "pathlib", "Path", "exec", "eval", "plt"}
_OUTSIDE |= {"to_csv", "to_excel", "to_pickle", "tofile", "save", "savetxt", "savefig", "Thread"}


class Program:
    """``pieces`` define ``name``. ``home`` is the namespace of the student's own functions."""

    def __init__(
        self, name: str, pieces: Sequence[Piece], given: Mapping[str, Any], home: object = None
    ) -> None:
        self.name, self.code, self._home = name, Code(pieces), home
        self.given = self.code.given = self._reached(names_in(self.code.tree), given)
        self._before: list[dict[str, Any]] = []  # the variables as each piece found them

    @property
    def is_harmless(self) -> bool:
        """Whether it stays within its variables, and cannot catch the end of its time for ever."""
        functions = [value for value in self.given.values() if self._is_own(value)]
        codes = [compiled(self.code.text), *(function.__code__ for function in functions)]
        catches = {ast.Try, ast.While} <= set(map(type, self.code.nodes))
        return not catches and not any(_OUTSIDE.intersection(_names(code)) for code in codes)

    def after(self, edit: Edit) -> "Program":
        return Program(self.name, self.code.after(edit), self.given, self._home)

    def run(self, edit: Edit | None = None) -> Any:
        """The function or the value. A run without an edit lets later ones skip what is before."""
        code, changes = self.code, edit.changes if edit else ()
        earliest = min((change.start for change in changes), default=0)
        first = max(i for i, start in enumerate(code.starts) if start <= earliest)
        if edit is None or first >= len(self._before):
            first = 0
        namespace = self._private(self._before[first] if first else self.given)
        for position in range(first, len(code.pieces)):
            if edit is None:
                self._before[position:] = [self._private(namespace)]
            text = changed(code.pieces[position].text, changes, code.starts[position])
            exec(compiled(text), namespace)
        return namespace.get(self.name)

    def _is_own(self, value: Any) -> bool:
        return isinstance(value, FunctionType) and (
            value.__globals__ is self._home
            or value.__module__ == "__main__"
            or EXPONENT in value.__globals__
        )

    def _reached(self, names: Iterable[str], given: Mapping[str, Any]) -> dict[str, Any]:
        reached: dict[str, Any] = {}
        pending = [(name, given) for name in names]
        for name, namespace in pending:
            if name in namespace and name not in reached:
                value = reached[name] = namespace[name]
                if self._is_own(value):
                    pending += [(used, value.__globals__) for used in _names(value.__code__)]
        return reached

    def _private(self, variables: Mapping[str, Any]) -> dict[str, Any]:
        namespace: dict[str, Any] = {EXPONENT: Exponent(), "__outer__": outer, "np": np}
        copies: dict[int, Any] = {}  # two names for one array remain that
        for name, value in variables.items():
            if self._is_own(value):
                keywords = value.__kwdefaults__
                defaults = copy.deepcopy(value.__defaults__)
                value = FunctionType(value.__code__, namespace, None, defaults, value.__closure__)
                value.__kwdefaults__ = keywords
            elif isinstance(value, _MUTABLE) and name != "__builtins__":
                value = copy.deepcopy(value, copies)
            namespace[name] = value
        return namespace


def of_function(answer: Any) -> Program | None:
    """The answer with the student's helpers that it reaches, except those that are tasks."""
    if not isinstance(answer, FunctionType) or not (text := _definition(answer)):
        return None
    cells = zip(answer.__code__.co_freevars, answer.__closure__ or (), strict=True)
    given = {**answer.__globals__, **{name: cell.cell_contents for name, cell in cells}}
    pieces = [Piece(text, answer.__code__.co_firstlineno)]
    known = {answer.__code__.co_name, *task_names()}
    for piece in pieces:
        for name in names_in(ast.parse(piece.text)):
            helper = given.get(name)
            if name in known or not isinstance(helper, FunctionType) or helper.__closure__:
                continue
            known.add(name)
            is_own = helper.__globals__ is answer.__globals__ and helper.__code__.co_name == name
            if is_own and (text := _definition(helper)):
                pieces.append(Piece(text, helper.__code__.co_firstlineno, name))
    return _if_suitable(Program(answer.__code__.co_name, pieces, given, answer.__globals__))


def of_calculation(calculation: Calculation) -> Program | None:
    tasks = set(task_names())
    given = "\n".join(["", *given_cells(sheet_of(calculation.name).whole), ""])
    pieces: list[Piece] = []
    others = set()
    for statement in calculation.statements:
        node = statement.node
        text = (ast.get_source_segment(statement.block, node) or "").replace("\r\n", "\n")
        helper = node.name if isinstance(node, ast.FunctionDef) else ""
        if statement.binds & tasks - {calculation.name} or f"\n{text}\n" in given:
            others.add(len(pieces))
        pieces.append(Piece(text + "\n", node.lineno, helper))
    program = Program(calculation.name, pieces, calculation.given)
    # The sheet's own code is right, and the answers to other tasks have checks of their own.
    for position in others:
        program.code.cleared.update(ast.walk(program.code.tree.body[position]))
    return _if_suitable(program)


def given_cells(sheet: Sheet) -> list[str]:
    code = (block for block in sheet.blocks if isinstance(block, script.Code))
    return [block.source.en for block in code if not block.editable]


def _if_suitable(program: Program) -> Program | None:
    return program if len(program.code.text) < _MOST_CHARACTERS and program.is_harmless else None


def _definition(function: FunctionType) -> str:
    """The text of a plain ``def`` of the student's, or nothing."""
    code = function.__code__
    if code.co_filename.startswith((*_solutions.__path__, str(PACKAGE))):
        return ""
    lines = linecache.getlines(code.co_filename)[code.co_firstlineno - 1 :]
    if not lines or not lines[0].lstrip().startswith(f"def {code.co_name}"):
        return ""
    try:
        text = textwrap.dedent("".join(inspect.getblock(lines)).replace("\r\n", "\n"))
        ast.parse(text)
    except (SyntaxError, tokenize.TokenError):
        return ""
    return text.rstrip() + "\n"


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
