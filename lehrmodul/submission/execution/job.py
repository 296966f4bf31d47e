"""What the grader sends to a worker, as one line of JSON.

The worker answers with lines of ``[token, kind, value]``. The token tells them from what a
notebook writes to the same channel. The kinds are:

- ``not-copied`` (a name and a cause): a file that lay beside the notebook is not there now;
- ``ready``: it has started, and no student's code has run yet;
- ``statement`` (its position), ``check`` (a task): this begins now, and is to blame for a crash;
- ``error`` (a text), ``input``: the statement failed, which a second try may make good;
- ``score``: what the task has earned so far; its check goes on, with a new allowance of time;
- ``result`` (a `Verdict`'s fields); ``settled`` (a task): no other result will follow;
- ``checker-failed`` (a text), ``tampered`` (a name), ``out-of-memory``;
- ``restart``: it holds too much memory to go on; ``done``.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

# A right simulation may be ten thousand rounds of a loop over pandas.
_SIMULATION_FACTOR = 15


@dataclass(frozen=True)
class Limits:
    seconds: int = 20  # of processor time, for each statement and each check
    megabytes: int = 1024  # beyond what Python and the libraries need

    @property
    def wall_seconds(self) -> int:
        """For code that sleeps. Generous, so that a busy machine does not change a grade."""
        return 4 * self.seconds + 5

    @property
    def total_seconds(self) -> int:
        """For the whole notebook, restarts included."""
        return 4 * _SIMULATION_FACTOR * self.wall_seconds


class Step(NamedTuple):
    cell: int
    block: int  # position in `Job.blocks`
    statement: int | None  # position in that block; None if Python cannot read the block
    checks: list[str]  # the tasks to check once it has run


@dataclass
class Job:
    sheet: str
    revision: int
    entries: list[str]  # all of the notebook's tasks
    lang: str
    typed_id: str
    seed: int | None
    blocks: list[str]
    steps: list[Step]
    tasks: list[str]  # those still to be checked
    simulations: list[int | str]  # the steps and tasks that may take long
    files: dict[str, str]  # name and content, in base 64, of what lay beside the notebook
    seconds: int
    megabytes: int
    token: str = ""
    folder: str = ""
    sandboxed: bool = False
    # The steps and tasks that ended an earlier worker, each with the note's code and text.
    stopped: list[tuple[int | str, str, str]] = field(default_factory=list)

    def limits(self, step: int | str | None) -> Limits:
        """The limits of a statement or of a task."""
        factor = _SIMULATION_FACTOR if step in self.simulations else 1
        return Limits(self.seconds * factor, self.megabytes)
