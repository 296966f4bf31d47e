"""How a task is declared, together with its mistakes and sample answers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeAlias, TypeVar

import numpy as np
import pandas as pd

from lehrmodul._language import Text
from lehrmodul.tasks.questions import Choice, Numeric, Written
from lehrmodul.tasks.seeds import personal_stream

Array: TypeAlias = np.ndarray
Answer: TypeAlias = Callable[..., Any]
_A = TypeVar("_A", bound=Answer)


@dataclass(frozen=True)
class Output:
    """One part of a result. It is right if no entry is off by more than atol + rtol · max|true|.

    The defaults let single precision and rounding to six decimals pass. ``labels`` name the
    entries of a vector, so that a dictionary or Series may hold them in any order.

    On personal data, ``spread`` is the width of the range over which the students' right values
    scatter, or the number of possible words, and ``grain`` the step between possible values. They
    say how often two students agree by chance. A spread of 0 means the same value for everyone,
    and None a value that tells nothing. ``follows`` names an output that all but fixes this one,
    so that the two count once.
    """

    name: str
    rtol: float = 1e-5
    atol: float = 1e-6
    weight: float = 1
    labels: tuple[str, ...] = ()
    spread: float | None = None
    grain: float = 0
    follows: str = ""


@dataclass(frozen=True)
class Case:
    """A kind of input. Its credit is earned by getting all ``count`` draws right."""

    label: Text | str  # a course in one language needs only that
    draw: Callable[[np.random.Generator], tuple[Any, ...]]
    count: int = 4
    weight: float = 1

    def words(self, lang: str) -> str:
        return self.label if isinstance(self.label, str) else self.label(lang)


@dataclass(frozen=True)
class Approx:
    """What a right simulation gives on average, and its Monte Carlo standard error."""

    value: Any
    standard_error: Any


@dataclass(frozen=True, eq=False)
class Mistake:
    """A wrong answer. Its results identify the mistake, and the tests expect ``score`` of it.

    ``observed`` says that the explanation asserts only what the results show, so that it is true
    even of a zero or a yes-or-no. ``whole_only`` says that it speaks of several parts of the
    result, so that one part which fits is not enough.
    """

    id: str
    answer: Answer
    explanation: Text
    section: str
    score: float | tuple[float, float]
    observed: bool = False
    whole_only: bool = False


@dataclass(frozen=True)
class Symptom:
    """A property of results that narrows down a slip for which no wrong answer is stored."""

    id: str
    holds: Callable[..., Any]
    explanation: Text
    section: str


@dataclass(frozen=True)
class PersonalData:
    """A simulated data set that differs from student to student."""

    name: str
    # RandomState, because the student's NumPy and the instructor's must draw the same numbers.
    generate: Callable[[np.random.RandomState], pd.DataFrame]

    def of(self, student: str) -> pd.DataFrame:
        return self.generate(personal_stream(self.name, student))


@dataclass(frozen=True, kw_only=True, eq=False)
class ComputedTask:
    """A task whose answer is compared with what ``reference`` computes.

    It is the ``task`` of a module in a sheet's folder. The sheet's text gives name and points.
    """

    name: str = ""
    points: float = 0
    covers: tuple[str, ...] = ()
    section: str = ""
    outputs: tuple[Output, ...]
    reference: Answer
    right_answers: list[Answer] = field(default_factory=list, repr=False)
    mistakes: list[Mistake] = field(default_factory=list, repr=False)
    symptoms: list[Symptom] = field(default_factory=list, repr=False)

    def right(self, answer: _A) -> _A:
        """Store a right answer, which the tests expect to earn full marks."""
        self.right_answers.append(answer)
        return answer

    def mistake(
        self,
        id: str,
        *,
        de: str = "",
        en: str = "",
        score: float | tuple[float, float] = 0,
        section: str | None = None,
        observed: bool = False,
        whole_only: bool = False,
    ) -> Callable[[_A], _A]:
        """Store a wrong answer. A variant of an earlier mistake repeats only the id."""
        if de or en:
            explanation = Text(de or en, en or de)
        elif first := next((known for known in self.mistakes if known.id == id), None):
            explanation, section = first.explanation, first.section
            observed, whole_only = first.observed, first.whole_only
        else:
            raise ValueError(f"The mistake {id!r} needs an explanation in de, en or both")

        def store(answer: _A) -> _A:
            self.mistakes.append(
                Mistake(
                    id, answer, explanation, section or self.section, score, observed, whole_only
                )
            )
            return answer

        return store

    def symptom(
        self, id: str, *, de: str = "", en: str = "", section: str | None = None
    ) -> Callable[[_A], _A]:
        """Store ``holds(result, *arguments)``, to be tried when no stored mistake fits.

        ``result`` is the tuple of the student's parts, each of the right shape and finite.
        """

        def store(holds: _A) -> _A:
            explanation = Text(de or en, en or de)
            self.symptoms.append(Symptom(id, holds, explanation, section or self.section))
            return holds

        return store


@dataclass(frozen=True, kw_only=True, eq=False)
class FunctionTask(ComputedTask):
    """The student writes a function, which is tried on generated inputs."""

    kind: ClassVar[str] = "function"
    parameters: tuple[str, ...] = ()  # from the model solution
    cases: tuple[Case, ...]


@dataclass(frozen=True, kw_only=True, eq=False)
class SimulationTask(FunctionTask):
    """A function whose last parameter is ``rng``. It is judged within Monte Carlo error.

    ``cases``, ``reference`` and ``shape`` deal in the arguments before ``rng``, and the reference
    gives an `Approx` per output. If the student returns all replications, ``shape`` says in what
    form and ``summary(values, *arguments)`` reduces them to the outputs.
    """

    kind: ClassVar[str] = "simulation"
    shape: Callable[..., tuple[int, ...]] | None = None
    summary: Answer | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class ValueTask(ComputedTask):
    """The student gives values. With ``data``, reference and samples take the student's data."""

    kind: ClassVar[str] = "value"
    data: PersonalData | None = None
    calculations: list[Answer] = field(default_factory=list, repr=False)

    def calculation(self, steps: _A) -> _A:
        """Store ``steps(noted, *arguments)``, a right way to some outputs, given by their names.

        It passes through ``noted`` each intermediate result that a student might round.
        """
        self.calculations.append(steps)
        return steps


Task: TypeAlias = FunctionTask | ValueTask | Choice | Numeric | Written
