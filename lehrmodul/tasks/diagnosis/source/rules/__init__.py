"""The edits that are tried, the likeliest first. Each id has its text in ``texts/``."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import combinations

from lehrmodul.tasks.diagnosis.source.code import Code, Edit, joined
from lehrmodul.tasks.diagnosis.source.rules import calls, formula, inputs, notation, statements
from lehrmodul.tasks.diagnosis.source.rules.patterns import Rule, rewriting
from lehrmodul.tasks.diagnosis.source.texts import is_about_formula

_MOST_FOR_PAIRS = 5

# All that is tried on a hand calculation: none of these gives away a number.
NOTATION: tuple[Rule, ...] = (
    notation.carets,
    notation.floor_divisions,
    notation.decimal_commas,
    notation.missing_brackets,
)

# Mostly slips of the language. They are few, so they are tried everywhere before any of FORMULA.
PYTHON: tuple[Rule, ...] = (
    statements.leftover_raise,
    statements.missing_return,
    notation.carets,
    notation.floor_divisions,
    notation.decimal_commas,
    statements.indented_too_far,
    statements.reset_in_loop,
    statements.assignments,
    statements.reused_names,
    formula.unpacking_order,
    statements.indented_too_little,
    statements.set_once,
    statements.unused_results,
    inputs.loop_bounds,
    inputs.loops_over_rows,
    inputs.outside_names,
    calls.rounding,
    notation.axes,
    calls.options,
    rewriting(
        "missing-call",
        *(f"A.{name} -> A.{name}()" for name in ("mean", "sum", "max", "min", "std", "copy")),
    ),
    rewriting("no-method", "A.shape() -> A.shape", "A.T() -> A.T", "A.size() -> A.size"),
    rewriting("shape-as-tuple", *(f"np.{f}(A, B) -> np.{f}((A, B))" for f in ("zeros", "ones"))),
    rewriting("loop-over-number", "range(X) -> range(len(X))"),
    rewriting("extreme-of-two", "np.min(A, B) -> min(A, B)", "np.max(A, B) -> max(A, B)"),
    rewriting("shuffle-assigned", "A.shuffle(B) -> A.permutation(B)"),
    rewriting("builtin-sum", "sum(A) -> np.sum(A)"),
    rewriting("two-names-one-array", "[A] * B -> [np.array(A, dtype=float) for _ in range(B)]"),
    statements.starting_values,
    rewriting("truncated", "int(A) -> A", "A.astype(int) -> A"),
    notation.data_called,
    rewriting("wrong-brackets", "F[A] -> F(A)", "[A] -> A"),
    rewriting("times-for-power", "A * 2 -> A ** 2"),
    rewriting("elementwise-product", "A * B -> A @ B", arrays=True),
    # `__outer__` is `np.outer` within the limits for edited code.
    rewriting(
        "outer-product",
        *(f"{old} -> __outer__(A, B)" for old in ("A @ B", "A * B", "np.dot(A, B)", "A.dot(B)")),
        "C * A * B -> C * __outer__(A, B)",
        "C * A @ B -> C * __outer__(A, B)",
        "A ** 2 -> __outer__(A, A)",
        arrays=True,
    ),
    rewriting(
        "elementwise-inverse",
        "A ** -1 -> np.linalg.inv(A)",
        "1 / A -> np.linalg.inv(A)",
        "A / B -> A @ np.linalg.inv(B)",
        "C * A ** -1 -> C @ np.linalg.inv(A)",
        arrays=True,
    ),
    rewriting(
        "transposition",
        "A @ B.T -> A.T @ B",
        "A @ B -> A.T @ B",
        "A @ B -> A @ B.T",
        "np.dot(A, B.T) -> np.dot(A.T, B)",
        "np.dot(A, B) -> np.dot(A.T, B)",
        "A.T -> A",
        arrays=True,
    ),
    rewriting("rows-for-columns", "A[X] -> A[:, X]", "A[:, B] -> A[B, :]", "A[B, :] -> A[:, B]"),
    rewriting("extra-selection", "A[X] -> A", arrays=True),
    rewriting("code-as-index", "A[X] -> A[groups == X]"),
    notation.other_forms,
    rewriting("complement-needed", "1 - A -> A"),
    calls.confused_functions,
    formula.comparisons,
    notation.missing_brackets,
    inputs.fixed_numbers,
    rewriting("matrix-product", "A @ B -> A * B"),
)

FORMULA: tuple[Rule, ...] = (
    rewriting("extra-power", "A ** B -> A", "np.sqrt(A) -> A", "np.square(A) -> A"),
    rewriting("extra-absolute", "abs(A) -> A", "np.abs(A) -> A"),
    rewriting("off-by-one", "len(A) -> len(A) - 1"),
    inputs.wrong_sizes,
    formula.swapped_order,
    rewriting("operand-order", "A - B -> B - A", "A / B -> B / A", "A @ B -> B @ A"),
    rewriting(
        "misplaced-brackets",
        "F(A) ** B -> F(A ** B)",
        "F(A ** B) -> F(A) ** B",
        "A.sum() ** B -> (A ** B).sum()",
        "A.mean() ** B -> (A ** B).mean()",
        *(f"F(A) {sign} B -> F(A {sign} B)" for sign in "*/"),
        *(f"F(A {sign} B) -> F(A) {sign} B" for sign in "*/-+"),
        "F(A * B) -> A * F(B)",
        "C * F(A) * B -> C * F(A * B)",
    ),
    rewriting("inside-function", *(f"F(A) {sign} F(B) -> F(A {sign} B)" for sign in "+-")),
    rewriting("wrong-exponent", "A ** B -> A ** (1 / B)"),
    rewriting("missing-absolute", "A - B -> abs(A - B)"),
    notation.extra_brackets,
    rewriting("extra-term", "A - N -> A", "A + N -> A", "A - X -> A", "A + X -> A", "N + A -> A"),
    formula.operators,
    formula.other_numbers,
    rewriting("extra-factor", "A * B -> A", "A * B -> B", "A / B -> A"),
    formula.other_texts,
    formula.other_variables,
    formula.off_by_one,
    formula.numbers_for_variables,
    formula.exchanged_variables,
    rewriting("missing-square", "A -> A ** 2"),
    rewriting("missing-root", "A -> np.sqrt(A)"),
    rewriting("missing-factor", "A -> A / 2", "A -> A * 2"),
    statements.extra_lines,
    formula.missing_factors,
    rewriting("complement-needed", "A -> 1 - A"),
    formula.missing_terms,
    rewriting("missing-sum", "A -> np.sum(A)", "A -> np.mean(A)", arrays=True),
    rewriting("missing-function", "A -> np.linalg.inv(A)", "A -> np.linalg.det(A)", arrays=True),
    rewriting("missing-function", "A -> np.log(A)"),
    rewriting("sign", "-A -> A", "A -> -A"),
    rewriting("missing-absolute", "A -> abs(A)"),
    formula.unlike_variables,
)


def edits(code: Code, rules: Iterable[Rule]) -> Iterator[Edit]:
    """Each rule's edits one by one, and then those of a kind together."""
    for rule in rules:
        kinds: dict[tuple[str, Hashable], list[Edit]] = {}
        for edit in rule(code):
            yield edit
            if edit.kind is not None:
                kinds.setdefault((edit.id, edit.kind), []).append(edit)
        for (id, _), alike in kinds.items():
            if len(alike) > 1:
                yield joined(alike)
            if 2 < len(alike) <= _MOST_FOR_PAIRS and not is_about_formula(id):
                yield from map(joined, combinations(alike, 2))
