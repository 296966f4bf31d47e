"""T, B and W of a simulated study with a trade-off within groups and none between them."""

from typing import Any

import numpy as np
import pandas as pd

from lehrmodul.stats import sscp
from lehrmodul.tasks.model import Answer, Array, Output, PersonalData, ValueTask
from .._shared import grouped

_RESPONSES = ["speed", "comprehension"]


def _generate(stream: np.random.RandomState) -> pd.DataFrame:
    sizes = stream.permutation([10, 14, 19, 27]) + stream.randint(0, 4, 4)
    level = np.repeat([0, 1, 2, 3], sizes)
    haste, own = stream.standard_normal((2, len(level)))
    # One response gains far more than the other; which one differs from student to student.
    gains = stream.permutation([stream.uniform(0.6, 0.8), stream.uniform(1.4, 1.9)])
    study = pd.DataFrame(
        {
            "level": np.array(["A2", "B1", "B2", "C1"])[level],
            "speed": np.round(120 + 20 * (gains[0] * level + haste)),
            "comprehension": np.round(45 + 6 * (gains[1] * level - 0.7 * haste + 0.7 * own), 1),
        }
    )
    return study.iloc[stream.permutation(len(study))].reset_index(drop=True)


def _answer(T: Array, B: Array, W: Array, n: int) -> dict[str, Any]:
    return {
        "share": np.diag(B) / np.diag(T),
        "ratio": (np.diag(B) / 3) / (np.diag(W) / (n - 4)),
        "cross_between": B[0, 1],
        "cross_within": W[0, 1],
    }


def _matrices(study: pd.DataFrame) -> tuple[Array, Array, Array]:
    result = sscp(_RESPONSES, "level", data=study)
    return result.total, result.between, result.within


def _reference(study: pd.DataFrame) -> dict[str, Any]:
    return _answer(*_matrices(study), len(study))


task = ValueTask(
    covers=("Q6",),
    section="sscp-computation",
    data=PersonalData("reading", _generate),
    outputs=(
        Output("share", atol=0.0005, labels=tuple(_RESPONSES), spread=0.4),
        Output("ratio", atol=0.005, labels=tuple(_RESPONSES), spread=60, follows="share"),
        Output("cross_between", atol=0.05, spread=10_000),
        Output("cross_within", atol=0.05, spread=3500),
    ),
    reference=_reference,
)


@task.right
def _(study: pd.DataFrame) -> Any:
    table = study[_RESPONSES]
    fitted = study.groupby("level").transform("mean")
    share = fitted.var() / table.var()
    return {
        "share": share,
        "ratio": share / (1 - share) * (len(study) - 4) / 3,
        "cross_between": (fitted - table.mean()).prod(axis=1).sum(),
        "cross_within": (table - fitted).prod(axis=1).sum(),
    }


@task.right
def _(study: pd.DataFrame) -> Any:
    y, groups = study[_RESPONSES].to_numpy(), pd.factorize(study["level"])[0]
    B, W = grouped.between(y, groups), grouped.within(y, groups)
    return [np.round(value, 3).tolist() for value in _answer(B + W, B, W, len(y)).values()]


@task.mistake(
    "share-of-within",
    de="Sie teilen die Quadratsummen von B durch die von W. Ein Anteil bezieht sich auf das Ganze.",
    en="You divide the sums of squares of B by those of W. A share refers to the whole.",
    score=0.75,
)
def _(study: pd.DataFrame) -> Any:
    _, B, W = _matrices(study)
    return _reference(study) | {"share": np.diag(B) / np.diag(W)}


@task.mistake(
    "degrees-of-freedom-missing",
    de="In `ratio` fehlen die Freiheitsgrade. Erst durch sie geteilt schätzen B und W unter der "
    "Nullhypothese dasselbe.",
    en="The degrees of freedom are missing from `ratio`. Only when divided by them do B and W "
    "estimate the same thing under the null hypothesis.",
    section="sscp-simulation",
    score=0.75,
)
def _(study: pd.DataFrame) -> Any:
    _, B, W = _matrices(study)
    return _reference(study) | {"ratio": np.diag(B) / np.diag(W)}


@task.mistake(
    "three-groups",
    de="Sie rechnen in `ratio` mit drei Gruppen. Zählen Sie die Niveaus in Ihren Daten nach.",
    en="In `ratio` you reckon with three groups. Count the levels in your data.",
    score=0.75,
)
def _(study: pd.DataFrame) -> Any:
    _, B, W = _matrices(study)
    return _reference(study) | {"ratio": np.diag(B) / 2 / np.diag(W) * (len(study) - 3)}


@task.mistake(
    "between-and-within-swapped",
    de="Sie haben B und W vertauscht. B beschreibt die Gruppenmittel, W die Residuen.",
    en="You swapped B and W. B describes the group means, W the residuals.",
    section="sscp-matrices",
)
def _(study: pd.DataFrame) -> Any:
    T, B, W = _matrices(study)
    return _answer(T, W, B, len(study))


@task.mistake(
    "covariances-not-sums",
    de="Sie haben die Kreuzprodukte durch Freiheitsgrade geteilt. Gefragt sind die Einträge von "
    "B und W selbst.",
    en="You divided the cross products by degrees of freedom. The task asks for the entries of B "
    "and W themselves.",
    score=0.5,
)
def _(study: pd.DataFrame) -> Any:
    _, B, W = _matrices(study)
    divided = {"cross_between": B[0, 1] / 3, "cross_within": W[0, 1] / (len(study) - 4)}
    return _reference(study) | divided


@task.calculation
def _(noted: Answer, study: pd.DataFrame) -> dict[str, Any]:
    y, groups = study[_RESPONSES].to_numpy(), pd.factorize(study["level"])[0]
    fitted, grand = noted(grouped.means(y, groups))[groups], noted(y.mean(axis=0))
    T, B, W = map(grouped.products, (y - grand, fitted - grand, y - fitted))
    return _answer(T, B, W, len(y))
