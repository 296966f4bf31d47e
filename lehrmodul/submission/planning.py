"""From a student's work to a job for the runner: what runs, and where each task is checked."""

import ast
import base64

from lehrmodul.submission.candidate import Candidate
from lehrmodul.submission.execution.job import Job, Limits, Step
from lehrmodul.submission.notebooks.answers import Work
from lehrmodul.submission.notebooks.statements import Unreadable
from lehrmodul.tasks.work.history import History
from lehrmodul.tasks.work.statement import Statement


def make_job(candidate: Candidate, limits: Limits, seed: int | None) -> Job:
    work = candidate.work
    entries = work.identity.as_handed_out.entries.values()
    tasks = [entry.name for entry in entries if entry.kind != "written"]
    parts = in_order(work)
    blocks: dict[str, int] = {}
    steps = []
    for position, part in enumerate(parts):
        if isinstance(part, Unreadable):
            steps.append(Step(part.cell, blocks.setdefault(part.source, len(blocks)), None, []))
            continue
        following = parts[position + 1] if position + 1 < len(parts) else None
        checks = [task for task in tasks if _is_checked_after(task, part, following, work)]
        steps.append(
            Step(part.cell, blocks.setdefault(part.block, len(blocks)), part.index, checks)
        )
    simulations = {entry.name for entry in entries if entry.kind == "simulation"}
    return Job(
        sheet=work.identity.sheet,
        revision=work.identity.revision,
        entries=[entry.name for entry in entries],
        lang=work.identity.lang,
        typed_id=work.identity.typed_id,
        seed=seed,
        blocks=list(blocks),
        steps=steps,
        tasks=tasks,
        simulations=_simulating(parts, tasks, simulations),
        files={
            name: base64.b64encode(data).decode() for name, data in candidate.companions.items()
        },
        seconds=limits.seconds,
        megabytes=limits.megabytes,
    )


def in_order(work: Work) -> list[Statement | Unreadable]:
    """One for each step of the job."""
    parts: list[Statement | Unreadable] = [*work.unreadable, *work.statements]
    return sorted(parts, key=lambda part: part.cell)


def _is_checked_after(
    task: str, statement: Statement, following: Statement | Unreadable | None, work: Work
) -> bool:
    """Where the notebook shows the task's points, and where its last definition is complete."""
    if statement.checks is None or task in statement.checks:
        return True
    definitions = work.answers[task].definitions
    if not definitions or statement.cell != definitions[-1].cell:
        return False
    if following is None or following.cell != statement.cell:
        return True
    # `group_means = group_means(y, groups)` in the same cell would leave no function to check.
    is_next = isinstance(following, Statement) and task in following.binds
    return is_next and all(following is not definition for definition in definitions)


def _simulating(
    parts: list[Statement | Unreadable], tasks: list[str], simulations: set[str]
) -> list[int | str]:
    """The steps and tasks that run a simulation task, or draw random numbers for an answer."""
    statements = [part for part in parts if isinstance(part, Statement)]
    history = History.of(statements)
    origins = {task: history.origin(task).statements for task in tasks}
    needed = {id(statement) for origin in origins.values() for statement in origin}
    slow_names, slow = set(simulations), set()
    for statement in statements:
        if statement.reads & slow_names or (id(statement) in needed and _draws(statement)):
            slow_names |= statement.writes
            slow.add(id(statement))
    return [
        *(position for position, part in enumerate(parts) if id(part) in slow),
        *(task for task in tasks if task in slow_names),
    ]


def _draws(statement: Statement) -> bool:
    attributes = (node.attr for node in ast.walk(statement.node) if isinstance(node, ast.Attribute))
    return "default_rng" in statement.reads or not {"random", "rvs"}.isdisjoint(attributes)
