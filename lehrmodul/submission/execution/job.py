"""What the grader sends to a worker, as one line of JSON.

The worker answers with lines of ``[token, kind, value]``. The token tells them from what a
notebook writes to the same channel. The kinds are:

- ``ready``: it has started, and no student's code has run yet;
- ``statement`` (its position), ``check`` (a task): this begins now, and is to blame for a crash;
- ``error`` (a text), ``input``: the statement failed, which a second try may make good;
- ``result`` (the checker's); ``settled`` (a task): no other result will follow;
- ``checker-failed`` (a text), ``tampered`` (a name), ``out-of-memory``;
- ``restart``: it holds too much memory to go on; ``done``.
"""

from dataclasses import dataclass, field
from typing import NamedTuple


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
        return 10 * self.wall_seconds


class Step(NamedTuple):
    cell: int
    block: int  # position in `Job.blocks`
    statement: int  # position in that block
    defines: list[str]  # the function tasks whose answer this is


@dataclass
class Job:
    sheet: str
    lang: str
    typed_id: str
    seed: int | None
    blocks: list[str]
    steps: list[Step]
    tasks: list[str]  # those still to be checked
    simulations: list[str]
    files: dict[str, str]  # name and content, in base 64, of what lay beside the notebook
    seconds: int
    megabytes: int
    token: str = ""
    folder: str = ""
    sandboxed: bool = False
    skipped: list[int] = field(default_factory=list)  # steps that ended an earlier worker

    def limits(self, step: int | str | None) -> Limits:
        """The limits of a statement or of a task. A right simulation may be a slow loop."""
        return Limits(self.seconds * (3 if step in self.simulations else 1), self.megabytes)
