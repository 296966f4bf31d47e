"""An answer's score, and the way from there to its feedback."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from lehrmodul._language import Text, as_language
from lehrmodul.tasks.diagnosis.finding import Finding
from lehrmodul.tasks.feedback import progress
from lehrmodul.tasks.model import FunctionTask, Task, ValueTask
from lehrmodul.tasks.quiet import quiet
from lehrmodul.tasks.reading import Unusable
from lehrmodul.tasks.result import Result
from lehrmodul.tasks.trials import Outcome


@dataclass(frozen=True)
class Reasons:
    findings: tuple[Finding, ...] = ()
    remarks: tuple[str, ...] = ()
    details: str = ""


@dataclass(frozen=True)
class Judgement:
    """A score. Finding the reasons for it takes longer, so that waits until they are needed."""

    task: Task
    score: float
    reasons: Callable[[str], Reasons] = lambda lang: Reasons()
    outcomes: tuple[Outcome, ...] = ()

    @property
    def has_values(self) -> bool:
        """Whether the answer got as far as something that can be right or wrong."""
        given = (not isinstance(p, Unusable) for one in self.outcomes for p in one.parts)
        return self.score > 0 or any(given)

    @property
    def is_attempt(self) -> bool:
        """Whether it gives numbers; a function, numbers that depend on its input."""
        if not isinstance(self.task, FunctionTask):
            return self.has_values
        firsts = (outcome.parts[0] for outcome in self.outcomes)
        return len({part.tobytes() for part in firsts if isinstance(part, np.ndarray)}) > 1

    def with_remark(self, remark: Text) -> "Judgement":
        def reasons(lang: str) -> Reasons:
            own = self.reasons(lang)
            return replace(own, remarks=(*own.remarks, remark(lang)))

        return replace(self, reasons=reasons)

    def without_diagnosis(self) -> "Judgement":
        """Says only which parts are right."""
        task = cast(ValueTask, self.task)
        return replace(
            self, reasons=lambda lang: Reasons((), (progress(task, self.outcomes, lang),))
        )

    def result(self, lang: str, book_url: str | None = None) -> Result:
        with quiet():
            reasons = self.reasons(lang)
        first = reasons.findings[0] if reasons.findings else None
        paragraphs = [finding.text(lang) for finding in reasons.findings] + list(reasons.remarks)
        quotes = [one.quotation(lang) for one in reasons.findings]
        return Result(
            task=self.task.name,
            lang=as_language(lang),
            score=float(self.score),
            max_points=float(self.task.points),
            mistake=first.id if first else None,
            explanation="\n\n".join(filter(None, paragraphs)),
            details="\n\n".join(filter(None, [*dict.fromkeys(quotes), reasons.details])),
            section=None if self.score == 1 else (first and first.section) or self.task.section,
            book_url=book_url,
        )
