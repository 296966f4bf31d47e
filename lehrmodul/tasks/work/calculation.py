"""The statements that gave a value, to be run again as they are or with a change."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from lehrmodul.tasks.work.statement import Failure, Statement

# Levels, their halves and complements, and the root.
_NO_RESULTS = {0.005, 0.01, 0.025, 0.05, 0.1, 0.5, 0.95, 0.975, 0.99}


@dataclass(frozen=True)
class Calculation:
    """``statements`` lead to the variable ``name``. ``given`` is all else that they may read."""

    name: str
    statements: tuple[Statement, ...]
    given: Mapping[str, Any] = field(default_factory=dict)

    @property
    def is_from_the_data(self) -> bool:
        """Whether it starts from the sheet's data, and has no result typed in."""
        nodes = (node for one in self.statements for node in ast.walk(one.node))
        constants = {node.value for node in nodes if isinstance(node, ast.Constant)}
        decimals = {one for one in constants if isinstance(one, float) and not one.is_integer()}
        return any("sheet" in one.reads for one in self.statements) and decimals <= _NO_RESULTS

    def variables(self) -> dict[str, Any]:
        """Run it, apart from the notebook."""
        namespace = dict(self.given)
        for statement in self.statements:
            exec(statement.compiled(), namespace)
        return namespace

    def value_or_failure(self) -> Any:
        namespace = dict(self.given)
        for statement in self.statements:
            try:
                exec(statement.compiled(), namespace)
            except (Exception, SystemExit) as error:
                return Failure(statement.block, error, statement, namespace)
        return namespace.get(self.name)
