"""Results that cannot be compared at all: exceptions, None, NaN, a wrong shape."""

import inspect

import numpy as np

from lehrmodul._language import Text
from lehrmodul.tasks.diagnosis.finding import Finding, code_list
from lehrmodul.tasks.diagnosis.general import general
from lehrmodul.tasks.model import Answer, ComputedTask, FunctionTask, SimulationTask
from lehrmodul.tasks.quiet import InputRequested
from lehrmodul.tasks.reading import Unusable, shape_of
from lehrmodul.tasks.trials import Outcome

_SINGLE_NUMBER = Text("eine einzelne Zahl", "a single number")
_SHAPE = Text("ein Array der Form {shape}", "an array of shape {shape}")

# The first that fits the exception is used.
_HINTS: tuple[tuple[type[BaseException], Text], ...] = (
    (
        NameError,
        Text(
            "Ein Name ist unbekannt. Prüfen Sie die Schreibweise, und führen Sie die Zellen mit "
            "den Importen und Ihren Hilfsfunktionen aus.",
            "A name is unknown. Check its spelling, and run the cells with the imports and your "
            "helper functions.",
        ),
    ),
    (
        LookupError,
        Text(
            "Ein Index oder Schlüssel passt nicht. Python zählt ab 0, und die Zahl der Zeilen, "
            "Spalten und Gruppen ändert sich von Eingabe zu Eingabe.",
            "An index or key does not fit. Python counts from 0, and the numbers of rows, columns "
            "and groups vary from input to input.",
        ),
    ),
    (
        ZeroDivisionError,
        Text(
            "Ein Nenner wird null. Braucht dieser Fall eine eigene Behandlung?",
            "A denominator becomes zero. Does this case need treatment of its own?",
        ),
    ),
    (
        np.linalg.LinAlgError,
        Text(
            "Eine Matrix ist singulär oder nicht quadratisch. Prüfen Sie, welche Matrix Sie "
            "invertieren oder zerlegen.",
            "A matrix is singular or not square. Check which matrix you invert or decompose.",
        ),
    ),
    (
        ValueError,
        Text(
            "Oft passen die Formen zweier Arrays nicht zusammen. Sehen Sie sich `.shape` Ihrer "
            "Zwischenergebnisse an, und unterscheiden Sie `*` (elementweise) von `@`.",
            "Often the shapes of two arrays do not fit. Look at `.shape` of your intermediate "
            "results, and tell `*` (element-wise) from `@`.",
        ),
    ),
    (
        AttributeError,
        Text(
            "Die Argumente sind NumPy-Arrays und Zahlen, keine DataFrames. Prüfen Sie auch die "
            "Schreibweise.",
            "The arguments are NumPy arrays and numbers, not DataFrames. Check the spelling too.",
        ),
    ),
    (
        TypeError,
        Text(
            "Eine Operation passt nicht zum Typ eines Werts. Potenzen schreibt man `**`, nicht "
            "`^`, und eine Hilfsfunktion ohne `return` liefert `None`.",
            "An operation does not suit the type of a value. Powers are written `**`, not `^`, "
            "and a helper without `return` gives `None`.",
        ),
    ),
    (
        RecursionError,
        Text("Die Funktion ruft sich ohne Ende selbst auf.", "It calls itself without end."),
    ),
    (
        InputRequested,
        Text(
            "Verzichten Sie auf `input()`: Alle Werte kommen als Argumente.",
            "Do without `input()`: all values arrive as arguments.",
        ),
    ),
    (
        NotImplementedError,
        Text(
            "Irgendwo steht noch `raise NotImplementedError`, vielleicht in einer früheren "
            "Aufgabe, die Sie hier verwenden.",
            "A `raise NotImplementedError` is left, perhaps in an earlier task that you use here.",
        ),
    ),
    (
        BaseException,
        Text(
            "Rufen Sie sie selbst mit der Eingabe unten auf, um die Ursache zu finden.",
            "Call it yourself with the input below to find the cause.",
        ),
    ),
)


def wrong_signature(task: FunctionTask, answer: Answer) -> Finding | None:
    try:
        inspect.signature(answer, follow_wrapped=False).bind(*task.parameters)
    except TypeError:
        return general("wrong-signature", call=f"{task.name}({', '.join(task.parameters)})")
    except ValueError:
        pass  # Some built-in functions do not tell their signature.
    return None


def fault(task: ComputedTask, outcome: Outcome, output: int) -> Finding | None:
    """What keeps one part of a result from being compared, if anything."""
    if outcome.error is not None:
        hint = next(text for kind, text in _HINTS if isinstance(outcome.error, kind))
        return general("exception", hint=hint)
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
