"""Leaves the code that cannot be at fault out of the search, which saves most of its time."""

import ast
from collections import Counter
from collections.abc import Iterator, Sequence

from lehrmodul.tasks.diagnosis.source.code import Code, names_in


def clear_right_results(code: Code, name: str, outputs: Sequence[str], right: set[int]) -> None:
    """``name`` is the function or variable, and ``right`` the positions of its right outputs."""
    results = _results(code, name, outputs)
    stores = Counter(node.id for node in code.of(ast.Name) if isinstance(node.ctx, ast.Store))
    assigned = {
        code.source(node.targets[0]): node
        for node in code.of(ast.Assign)
        if stores[code.source(node.targets[0])] == 1
    }
    pending = [results[position] for position in right if position in results]
    for node in pending:
        code.cleared.update(ast.walk(node))
        for used in _operands(node):
            if used in assigned:
                pending.append(assigned.pop(used).value)


def aside(code: Code, name: str, outputs: Sequence[str], wrong: set[int]) -> set[ast.AST]:
    """The unlikely places: what does not feed all ``wrong`` outputs, or feeds a right one."""
    results = _results(code, name, outputs)
    unlikely: list[ast.AST] = []
    for position, result in results.items():
        needed = _needed_for(code, [result, *_steering(code)] if position in wrong else [result])
        if position in wrong:
            unlikely += [other for other in results.values() if other is not result]
        for line in _assignments(code):
            targets = _targets(line)
            feeds = needed & targets if position in wrong else targets <= needed
            if name not in targets and bool(feeds) != (position in wrong):
                unlikely.append(line)
    return {node for part in unlikely for node in ast.walk(part)}


def _assignments(code: Code) -> list[ast.Assign | ast.AugAssign]:
    return [node for node in code.nodes if isinstance(node, ast.Assign | ast.AugAssign)]


def _targets(line: ast.Assign | ast.AugAssign) -> set[str]:
    target = line.targets[0] if isinstance(line, ast.Assign) else line.target
    return set(names_in(target, ast.Store) or names_in(target)[:1])


def _steering(code: Code) -> list[ast.AST]:
    """Conditions, loops and calls such as ``append``, which may bear on any result."""
    heads = (getattr(node, "test", None) or getattr(node, "iter", None) for node in code.nodes)
    return [*filter(None, heads), *code.of(ast.Expr)]


def _needed_for(code: Code, nodes: Sequence[ast.AST]) -> set[str]:
    needed = {used for node in nodes for used in names_in(node)}
    lines = [(_targets(line), names_in(line)) for line in _assignments(code)]
    for _ in lines:
        needed.update(*(read for targets, read in lines if needed & targets))
    return needed


def _results(code: Code, name: str, outputs: Sequence[str]) -> dict[int, ast.expr]:
    for statement in reversed(code.tree.body):
        match statement:
            case ast.FunctionDef(body=[*_, ast.Return(ast.Tuple(entries))]):
                returns = [node for node in ast.walk(statement) if isinstance(node, ast.Return)]
                if statement.name == name and len(entries) == len(outputs) and len(returns) == 1:
                    return dict(enumerate(entries))
            case ast.Assign([ast.Name(target)], ast.Dict(keys, values)) if target == name:
                entries_by_key = {
                    getattr(k, "value", None): v for k, v in zip(keys, values, strict=True)
                }
                return {
                    j: entries_by_key[key] for j, key in enumerate(outputs) if key in entries_by_key
                }
    return {}


def _operands(node: ast.AST) -> Iterator[str]:
    """The variables that enter it by plain arithmetic, so that any change in them would show."""
    if isinstance(node, ast.Name):
        yield node.id
    elif isinstance(node, ast.BinOp | ast.List | ast.Tuple):
        for part in ast.iter_child_nodes(node):
            yield from _operands(part)
