"""A recording slip that only the residuals reveal, and the gap that it leaves."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from lehrmodul.stats import anova, two_way_anova
from lehrmodul.tasks.model import Answer, Output, ValueTask
from lehrmodul.tasks.sheets.two_way import explanations as shared
from lehrmodul.tasks.sheets.two_way.data import FOLLOW_UP, TREATMENTS
from lehrmodul.tasks.sheets.two_way.tables import fit, residuals, sums, wide

_COLUMNS = ("response", "treatment", "block")


def _reference_outlier(data: pd.DataFrame) -> tuple[Any, ...]:
    errors = two_way_anova(*_COLUMNS, data=data).residuals
    worst = np.argmax(np.abs(errors))
    return data["treatment"].iloc[worst], data["block"].iloc[worst], errors[worst]


outlier = ValueTask(
    name="follow_up_outlier",
    points=1.5,
    covers=("Q20",),
    section="posthoc-residuals",
    data=FOLLOW_UP,
    outputs=(Output("treatment"), Output("block"), Output("residual", atol=0.01)),
    reference=_reference_outlier,
)


def _largest(values: np.ndarray) -> tuple[int, int]:
    row, column = divmod(int(np.argmax(np.abs(values))), values.shape[1])
    return row, column


def _found(
    searched: Callable[[np.ndarray], np.ndarray] = residuals,
    reported: Callable[[np.ndarray], np.ndarray] | None = None,
    first_block: int = 1,
) -> Answer:
    def answer(data: pd.DataFrame) -> tuple[Any, ...]:
        table = wide(data)
        row, column = _largest(searched(table))
        return TREATMENTS[row], column + first_block, (reported or searched)(table)[row, column]

    return answer


outlier.right(_found())


@outlier.right
def _with_pandas(data: pd.DataFrame) -> dict[str, Any]:
    means = [data.groupby(factor)["response"].transform("mean") for factor in _COLUMNS[1:]]
    errors = data["response"] - means[0] - means[1] + data["response"].mean()
    record = data.assign(residual=errors.round(2)).loc[errors.abs().idxmax()]
    return dict(record.drop("response"))


outlier.mistake(
    "raw-values",
    de="Sie haben den Wert gewählt, der am weitesten vom Gesamtmittel liegt. Er kann zu einer "
    "starken oder schwachen Person gehören und völlig in Ordnung sein. Auffällig ist, was von der "
    "Erwartung für seine eigene Zelle abweicht.",
    en="You chose the value that lies furthest from the grand mean. It may belong to a strong or "
    "weak person and be perfectly in order. What is suspect is a departure from what is expected "
    "for its own cell.",
    score=(0, 1 / 3),
)(_found(lambda table: table - table.mean()))
outlier.mistake("raw-values", score=(0, 1 / 3))(
    _found(lambda table: table - table.mean(), residuals)
)
outlier.mistake(**shared.BLOCKS_IN_ERROR, score=(0, 1 / 3))(
    _found(lambda table: table - table.mean(axis=1, keepdims=True))
)
outlier.mistake(
    "treatments-in-residuals",
    de="Sie ziehen nur die Mittel der Personen ab. Ihre Residuen enthalten deshalb noch die "
    "Behandlungseffekte.",
    en="You subtract only the means of the people. So your residuals still contain the treatment "
    "effects.",
    score=(0, 2 / 3),
)(_found(lambda table: table - table.mean(axis=0)))
outlier.mistake(**shared.GRAND_MEAN_MISCOUNTED, score=2 / 3)(
    _found(reported=lambda table: residuals(table) - table.mean())
)
outlier.mistake(
    "residual-sign",
    de="Das Vorzeichen Ihres Residuums stimmt nicht. Gesucht wird nach dem Betrag, angegeben aber "
    "das Residuum selbst: Es ist positiv, wenn die Beobachtung über dem angepassten Wert liegt.",
    en="The sign of your residual is wrong. You search by absolute value, but state the residual "
    "itself: it is positive when the observation lies above the fitted value.",
    score=2 / 3,
)(_found(lambda table: -residuals(table)))
outlier.mistake(
    "position-for-block",
    de="Sie nennen die Position der Spalte, die NumPy ab 0 zählt. Die Personen sind im Datensatz "
    "ab 1 nummeriert.",
    en="You give the position of the column, which NumPy counts from 0. In the data set the people "
    "are numbered from 1.",
    score=2 / 3,
)(_found(first_block=0))


def _gappy(data: pd.DataFrame) -> np.ndarray:
    table = wide(data)
    table[_largest(residuals(table))] = np.nan
    return table


def _entries(table: pd.DataFrame) -> tuple[float, ...]:
    return table.loc["residual", "df"], table.loc["a", "ss"], table.loc["residual", "ss"]


gap = ValueTask(
    name="follow_up_gap",
    points=1.5,
    covers=("Q21",),
    section="posthoc-unbalanced",
    data=FOLLOW_UP,
    outputs=(Output("df_error"), Output("ss_treatment", atol=0.01), Output("sse", atol=0.01)),
    reference=lambda data: _entries(fit(_gappy(data)).table),
)


def _kept(data: pd.DataFrame) -> pd.DataFrame:
    treatment, block, _ = _found()(data)
    return data[(data["treatment"] != treatment) | (data["block"] != block)]


def _as_if_complete(table: np.ndarray) -> tuple[float, ...]:
    (k, l), (treatment, _, sse) = table.shape, sums(table)
    return (k - 1) * (l - 1), treatment, sse


def _filled(value: Callable[[np.ndarray], Any]) -> Answer:
    def answer(data: pd.DataFrame) -> tuple[float, ...]:
        table = _gappy(data)
        return _as_if_complete(np.where(np.isnan(table), value(table), table))

    return answer


@gap.right
def _by_model_comparison(data: pd.DataFrame) -> tuple[float, ...]:
    kept = _kept(data)

    def sse(*factors: str) -> float:
        x = pd.get_dummies(kept[list(factors)].astype(str)).to_numpy(dtype=float)
        y = kept["response"].to_numpy()
        return np.sum((y - x @ np.linalg.lstsq(x, y)[0]) ** 2)

    both = sse("treatment", "block")
    return len(kept) - (4 + 12 - 1), sse("block") - both, both


gap.right(lambda data: np.round(_entries(two_way_anova(*_COLUMNS, data=_kept(data)).table), 2))

gap.mistake(
    "outlier-kept",
    de="Der falsche Wert steckt noch in Ihrer Analyse. `drop` liefert einen neuen DataFrame und "
    "lässt den alten unverändert.",
    en="The wrong value is still in your analysis. `drop` returns a new DataFrame and leaves the "
    "old one as it is.",
)(lambda data: _as_if_complete(wide(data)))
gap.mistake(
    "block-dropped",
    de="Sie haben die ganze Person gestrichen. Ihre drei übrigen Werte sind aber in Ordnung, und "
    "die Methode der kleinsten Quadrate kann sie nutzen.",
    en="You dropped the whole person. But their other three values are in order, and least squares "
    "can make use of them.",
)(lambda data: _as_if_complete(pd.DataFrame(_gappy(data)).dropna(axis=1).to_numpy()))
for _value in (
    np.nanmean,
    lambda table: np.nanmean(table, axis=0),
    lambda table: np.nanmean(table, axis=1, keepdims=True),
    lambda table: 0,
):
    gap.mistake(
        "gap-filled",
        de="Sie haben die Lücke mit einem Mittelwert oder mit 0 gefüllt. Das täuscht eine "
        "Beobachtung vor, die es nicht gibt, und verschiebt die Effekte.",
        en="You filled the gap with a mean or with 0. That feigns an observation which does not "
        "exist, and it shifts the effects.",
    )(_filled(_value))
gap.mistake(
    "treatments-first",
    de="Ihre Quadratsumme gilt für die Behandlungen allein (Typ I, oder die Formel mit den "
    "Zeilenmitteln). Mit der Lücke enthält sie einen Teil der Unterschiede zwischen den Personen. "
    "Gefragt ist, was die Behandlungen nach den Blöcken erklären.",
    en="Your sum of squares is that of the treatments alone (type I, or the formula with the row "
    "means). With the gap it contains part of the differences between people. The task asks what "
    "the treatments explain after the blocks.",
    score=2 / 3,
)(lambda data: _entries(two_way_anova(*_COLUMNS, data=_kept(data), ss_type=1).table))
gap.mistake(**shared.BLOCKS_IN_ERROR)(
    lambda data: _entries(anova(*_COLUMNS[:2], data=_kept(data)).table)
)
gap.mistake(
    "complete-df",
    de="Ihre Freiheitsgrade gelten für die vollständige Tabelle. Das Modell hat noch ebenso viele "
    "Parameter, aber nicht mehr ebenso viele Beobachtungen.",
    en="Your degrees of freedom are those of the complete table. The model still has as many "
    "parameters, but no longer as many observations.",
    score=2 / 3,
)(lambda data: np.add(gap.reference(data), (1, 0, 0)))
