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
    """The nodes in which no single edit can reach all of the ``wrong`` outputs."""
    results = _results(code, name, outputs)
    left_out: set[ast.AST] = set()
    for position in wrong & results.keys():
        needed = _needed_for(code, results[position])
        others = [node for node in results.values() if node is not results[position]]
        for node in code.of(ast.Assign):
            targets = set(names_in(node.targets[0], ast.Store))
            if targets and not targets & {*needed, name}:
                others.append(node.value)
        left_out.update(part for node in others for part in ast.walk(node))
    return left_out


def _needed_for(code: Code, result: ast.expr) -> set[str]:
    """The names that bear on a result, erring on the side of too many."""
    steering = [getattr(n, "test", None) or getattr(n, "iter", None) for n in code.nodes]
    steering += [node for node in code.nodes if isinstance(node, ast.Expr | ast.Return)]
    needed = {
        used
        for node in (result, *filter(None, steering))
        if result not in list(ast.walk(node))[1:]
        for used in names_in(node)
    }
    lines = [node for node in code.nodes if isinstance(node, ast.Assign | ast.AugAssign)]
    for _ in lines:
        for line in lines:
            target = line.targets[0] if isinstance(line, ast.Assign) else line.target
            if needed.intersection(names_in(target) + names_in(target, ast.Store)):
                needed.update(names_in(line))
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
