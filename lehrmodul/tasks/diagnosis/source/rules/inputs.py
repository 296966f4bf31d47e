"""Slips in where a number comes from: another cell, a typed constant, the wrong dimension."""

import ast
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import combinations, islice, permutations, product

from lehrmodul.tasks.diagnosis.source.code import Code, Edit, called, is_number, joined
from lehrmodul.tasks.diagnosis.source.rules.scope import (
    is_count,
    outsiders,
    sizes,
    typed_numbers,
    variables,
)

_MOST_COMBINATIONS = 60


def outside_names(code: Code) -> Iterator[Edit]:
    """Variables from other cells, or unknown ones, in the place of the function's own."""
    for function in code.of(ast.FunctionDef):
        if code.function_of(function):
            continue
        uses = [node for node in ast.walk(function) if isinstance(node, ast.Name)]
        choices = []
        for name in outsiders(code, function):
            places = [node for node in uses if node.id == name]
            id = "global-variable" if name in code.given else "undefined-variable"
            own = sorted(variables(code, places[0]), key=lambda other: -_likeness(name, other))
            choices.append(
                [
                    joined(code.put(id, node, new, name=name) for node in places)
                    for new in dict.fromkeys([*own[:2], *sizes(code, places[0]), *own])
                ]
            )
        for edits in choices:
            yield from edits
        if len(choices) > 1:
            together = product(*(edits[: 6 if len(choices) == 2 else 3] for edits in choices))
            yield from map(joined, islice(together, _MOST_COMBINATIONS))


def loops_over_rows(code: Code) -> Iterator[Edit]:
    """A loop over all group codes, where each group should come once."""
    loops = [
        node.iter for node in ast.walk(code.tree) if isinstance(node, ast.For | ast.comprehension)
    ]
    for codes in loops:
        if isinstance(codes, ast.Name) and codes.id.startswith("groups"):
            yield code.put("repeated-codes", codes, f"np.unique({codes.id})", name=codes.id)


def fixed_numbers(code: Code) -> Iterator[Edit]:
    """A number of the example, typed where the function should take it from its parameters."""
    counts: dict[str, list[ast.Constant]] = {}
    for node in typed_numbers(code):
        number, parent = code.source(node), code.parent[node]
        if number in ("0", "0.0") or (isinstance(parent, ast.keyword) and parent.arg == "axis"):
            continue
        if number == "1" and isinstance(getattr(parent, "op", None), ast.Add | ast.Sub | ast.Div):
            continue
        forms = ["{}", "({} - 1)"] if number.isdigit() else ["{}", "(1 - {})", "(1 - {} / 2)"]
        forms = forms[:1] if number == "1" else forms if number.isdigit() else [*forms, "({} / 2)"]
        for form, size in product(forms, sizes(code, node)):
            if form == "{}" or size.isidentifier() or number.isdigit():
                yield code.put("fixed-number", node, form.format(size), number=number)
        holder = code.parent[parent] if isinstance(parent, ast.Tuple) else parent
        if number not in "01" and (is_count(code, node) or isinstance(holder, ast.Assign)):
            counts.setdefault(number, []).append(node)
    for number, nodes in counts.items():
        for size in sizes(code, nodes[0]) if len(nodes) > 1 else ():
            yield joined(code.put("fixed-number", one, size, number=number) for one in nodes)
    for first, second in islice(combinations(counts, 2), 3):
        for pair in permutations(sizes(code, counts[first][0]), 2):
            yield joined(
                code.put("fixed-number", node, size, number=number)
                for number, size in zip((first, second), pair, strict=True)
                for node in counts[number]
            )
    for listed in code.of(ast.List, ast.Tuple):
        entries = list(ast.iter_child_nodes(listed))[:-1]
        if len(entries) > 1 and all(map(is_number, entries)) and not is_count(code, listed):
            for size in sizes(code, listed):
                for form in "range({})", "np.zeros({})":
                    yield code.put("fixed-list", listed, form.format(size))


def loop_bounds(code: Code) -> Iterator[Edit]:
    for node in code.of(ast.Call):
        if called(node) not in ("range", "arange") or len(node.args) not in (1, 2):
            continue
        *start, stop = map(code.source, node.args)
        function = code.source(node.func)
        if start == ["1"]:
            yield code.put("loop-from-one", node, f"{function}({stop})", "from 0")
            shorter = stop.removesuffix("1").rstrip()
            if shorter.endswith("+"):
                yield code.put("loop-from-one", node, f"{function}({shorter[:-1].strip()})", "both")
        yield code.put("loop-one-short", node.args[-1], f"{stop} + 1", "longer")
        yield code.put("loop-one-over", node.args[-1], f"{stop} - 1", "shorter")
    for loop in code.of(ast.For):
        if called(loop.iter) != "range":
            yield code.put("loop-over-number", loop.iter, f"range({code.source(loop.iter)})")


def wrong_sizes(code: Code) -> Iterator[Edit]:
    """Rows, columns, entries and groups counted in each other's place."""
    for node in code.of(ast.expr):
        match node:
            case (
                ast.Call(ast.Name("len"), [array])
                | ast.Subscript(ast.Attribute(array, "shape"))
                | ast.Attribute(array, "size")
            ):
                text = code.operand(array)
                own = [f"len({text})", f"{text}.shape[1]", f"np.size({text})", f"np.sum({text})"]
                for size in dict.fromkeys([*own, *sizes(code, node)]):
                    if size != code.source(node):
                        yield code.put("wrong-size", node, size)


def _likeness(first: str, second: str) -> float:
    starts_alike = first.lower().split("_")[0] == second.lower()
    return starts_alike + SequenceMatcher(None, first.lower(), second.lower()).ratio()
