"""A small course with one sheet of its own, which has every kind of task but a simulation."""

from tests.course.example import edit, write_course

NAME = "20-share"
_SETTINGS = f"""\
title = "Stats <b>1</b> & $x$"
lecturer = "A. Lecturer"
logo = "logo.png"
languages = ["de"]
[sheets.{NAME}]
points = {{ share = 5 }}
"""
_TEXT = """\
# Anteile

### Der Anteil

Berechnen Sie $\\eta^2$ ([Abschnitt](section:pillai-effect-size)).<!-- Nur für mich -->

```{task} share
:points: 2
def share(between, within):
    ### BEGIN SOLUTION
    return between / (between + within)
    ### END SOLUTION
```

```{code-cell}
sums = sheet.data("sums")["sum"]
```

### Ihr Anteil

```{task} own_share
:points: 1
own_share = {"share": share(*sums), "large": share(*sums) > 0.9}
```
"""
_SHARE = """\
from lehrmodul.tasks import Case, FunctionTask, Output

task = FunctionTask(
    section="pillai-effect-size",
    outputs=(Output("share"),),
    cases=(Case("beliebig", lambda rng: tuple(rng.uniform(1, 9, 2))),),
    reference=lambda between, within: between / (between + within),
)
task.right(lambda between, within: 1 - within / (between + within))
task.mistake("by-within", de="Sie teilen durch W.")(lambda between, within: between / within)
"""
_OWN_SHARE = """\
import pandas as pd
from lehrmodul.tasks import Output, PersonalData, ValueTask

task = ValueTask(
    outputs=(Output("share"), Output("large")),
    data=PersonalData("sums", lambda stream: pd.DataFrame({"sum": stream.uniform(2, 9, 2)})),
    reference=lambda data: (data["sum"][0] / data["sum"].sum(), False),
)
"""
_QUESTIONS = """\
[[choice]]
id = "no_effect"
prompt = "Was heißt 0?"
option = [
    { text = "Alles erklärt", feedback = "Das wäre 1." },
    { text = "Nichts erklärt", feedback = "Dann ist B = 0.", correct = true },
]
[[numeric]]
id = "half"
prompt = "Und bei B = W?"
value = 0.5
tolerance = 0.01
feedback = "Es ist die Hälfte."
[[written]]
id = "in_words"
prompt = "Was sagt 0,2?"
answer = "Ein Fünftel der Streuung."
criterion = [{ points = 2, text = "Nennt den Anteil." }]
"""
_HINTS = """\
[share]
idea = "Ein Teil vom Ganzen."
steps = "Es ist 1/4 = <<part / 4>>."
passage = "[Abschnitt](section:pillai-effect-size)"
example = "part = 1"
"""
_FILES = {
    "sheet.md": _TEXT,
    "share.py": _SHARE,
    "own_share.py": _OWN_SHARE,
    "questions.toml": _QUESTIONS,
    "hints.toml": _HINTS,
}


def write_own_course(folder, *edits):
    """Each edit is a file's name, a text in it, and what replaces that."""
    files = {f"solutions/{NAME}/{name}": text for name, text in _FILES.items()}
    course = write_course(folder, {"course.toml": _SETTINGS, **files})
    for name, old, new in edits:
        edit(course if name == course.name else folder / "solutions" / NAME / name, old, new)
    return course
