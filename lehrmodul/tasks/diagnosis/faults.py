"""Results that cannot be compared at all: exceptions, None, NaN, a wrong shape."""

import inspect

import numpy as np

from lehrmodul._language import Text
from lehrmodul.tasks.diagnosis.finding import Finding, code_list
from lehrmodul.tasks.diagnosis.general import general
from lehrmodul.tasks.diagnosis.source import explain_exception
from lehrmodul.tasks.model import Answer, ComputedTask, FunctionTask, SimulationTask
from lehrmodul.tasks.reading import Unusable, shape_of
from lehrmodul.tasks.trials import Outcome

_SINGLE_NUMBER = Text("eine einzelne Zahl", "a single number")
_SHAPE = Text("ein Array der Form {shape}", "an array of shape {shape}")
_TRY_IT = Text(
    "Rufen Sie sie selbst mit der Eingabe unten auf, um die Ursache zu finden.",
    "Call it yourself with the input below to find the cause.",
)


def wrong_signature(task: FunctionTask, answer: Answer) -> Finding | None:
    try:
        inspect.signature(answer, follow_wrapped=False).bind(*task.parameters)
    except TypeError:
        return general("wrong-signature", call=f"{task.name}({', '.join(task.parameters)})")
    except ValueError:
        pass  # Some built-in functions do not tell their signature.
    return None


def fault(task: ComputedTask, answer: Answer, outcome: Outcome, output: int) -> Finding | None:
    """What keeps one part of a result from being compared, if anything."""
    if outcome.error is not None:
        return explain_exception(task, answer, outcome.error) or general("exception", hint=_TRY_IT)
    part, expected = outcome.parts[output], outcome.trial.expected[output]
    if isinstance(part, np.ndarray):
        if part.shape != shape_of(expected):
            return general(
                "wrong-shape", actual=_shape(part.shape), expected=_shape(shape_of(expected))
            )
        return general("not-finite") if outcome.is_broken(output) else None
    if not isinstance(part, Unusable):
        return None
    if part.fault == "wrong-shape":
        shape = shape_of(expected)
        if isinstance(task, SimulationTask) and task.shape:
            shape = tuple(map(int, task.shape(*outcome.trial.arguments)))
            if part.shape in (shape[1:], (1, *shape[1:])):
                return general("one-replication")
        return general("wrong-shape", actual=_shape(part.shape), expected=_shape(shape))
    names = code_list(output.name for output in task.outputs)
    return general(part.fault, names=names, count=str(len(task.outputs)))


def _shape(shape: tuple[int, ...]) -> Text:
    if not shape:
        return _SINGLE_NUMBER
    return Text(_SHAPE("de", shape=shape), _SHAPE("en", shape=shape))
