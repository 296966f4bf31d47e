"""The numbers beside an answer, against calculations that use nothing of the package's."""

from itertools import combinations

import numpy as np
import pytest
from scipy import stats
from scipy.spatial.distance import cdist

from lehrmodul.course.grading.marking.answers import Question
from lehrmodul.course.grading.marking.numbers import right_numbers
from lehrmodul.submission.results import TaskResult
from lehrmodul.tasks.catalogue import load_sheet
from tests.grading.tutors import export, graded, handed_in


def shown(name, data, typed_id="Ab 42"):
    sheet = load_sheet(name)
    result = handed_in("Anna", "", typed_id, sheet=name)
    tables = right_numbers(Question(sheet, sheet.bank.written[0]), result, "en")
    plain = str.maketrans("−\u00a0", "- ")
    rows = [row for table in tables if not table.is_aside for row in table.rows]
    # The first of a label counts.
    return {k: v.translate(plain) for k, v in reversed(rows)}, sheet.data[data].of(typed_id)


def sums_of_squares(study):
    group = study.columns[0]
    y = study.drop(columns=group)
    within = y - study.groupby(group).transform("mean")
    return (len(y) - 1) * y.cov().to_numpy(), (within.T @ within).to_numpy(), len(y)


def test_estimators():
    rows, study = shown("01-estimators", "sleep")
    T, W, n = sums_of_squares(study)
    means = study.groupby("caffeine").mean()
    sleep, alertness = means.loc["high"] - means.loc["none"]
    assert rows == {
        "difference": f"sleep {sleep:.2f}; alertness {alertness:.2f}",
        "sd_sleep": f"{np.sqrt(W[0, 0] / (n - 3)):.2f}",
        "r_within": f"{W[0, 1] / np.sqrt(W[0, 0] * W[1, 1]):.3f}",
        "r_total": f"{T[0, 1] / np.sqrt(T[0, 0] * T[1, 1]):.3f}",
    }


def test_decomposition():
    rows, study = shown("02-decomposition", "reading")
    T, W, _ = sums_of_squares(study)
    ratio = stats.f_oneway(*(level.iloc[:, 1:] for _, level in study.groupby("level"))).statistic
    assert rows == {
        "share": "speed {:.3f}; comprehension {:.3f}".format(*1 - np.diag(W) / np.diag(T)),
        "ratio": "speed {:.2f}; comprehension {:.2f}".format(*ratio),
        "cross_between": f"{T[0, 1] - W[0, 1]:.2f}",
        "cross_within": f"{W[0, 1]:.2f}",
    }


@pytest.mark.parametrize(("typed_id", "decision"), [("18", "no"), ("Ab 42", "yes")])
def test_wilks(typed_id, decision):
    rows, study = shown("03-wilks", "revision", typed_id)
    T, W, n = sums_of_squares(study)
    lam, t = np.linalg.det(W) / np.linalg.det(T), np.sqrt(77 / 13)
    df2 = (n - 4.5) * t - 3.5
    f = (lam ** (-1 / t) - 1) * df2 / 9
    assert (stats.f.sf(f, 9, df2) < 0.01) == (decision == "yes")
    assert rows == {
        "Λ": f"{lam:.3f}",
        "F": f"{f:.2f}",
        "degrees of freedom": f"9; {df2:.2f}",
        "critical value": f"{stats.f.isf(0.01, 9, df2):.2f}",
        "p": f"{stats.f.sf(f, 9, df2):.4f}",
        "reject H₀": decision,
    }


def test_pillai():
    rows, study = shown("04-pillai", "music")
    T, W, n = sums_of_squares(study)
    v, df2 = np.trace((T - W) @ np.linalg.inv(T)), 2 * (n - 5)
    f = v / (2 - v) * df2 / 8
    assert rows == {
        "V": f"{v:.3f}",
        "F": f"{f:.2f}",
        "degrees of freedom": f"8; {df2}",
        "p": f"{stats.f.sf(f, 8, df2):.4f}",
        "effect_size": f"{v / 2:.3f}",
        "by_chance": f"{4 / (n - 1):.3f}",
    }


def test_blocks_name_the_pairs_and_their_direction():
    rows, study = shown("05-two-way", "recall")
    y = study.pivot(index="treatment", columns="block", values="response").to_numpy()
    means = y.mean(axis=1)
    mse = np.sum((y - means[:, None] - y.mean(axis=0) + y.mean()) ** 2) / 18
    assert rows["f_treatment"] == f"{7 * means.var(ddof=1) / mse:.2f}"
    assert rows["lsd_bonferroni"] == f"{stats.t.isf(0.05 / 12, 18) * np.sqrt(2 * mse / 7):.2f}"
    for low, high in combinations(np.argsort(means), 2):
        assert rows[f"{'ABCD'[high]} − {'ABCD'[low]}"] == f"{means[high] - means[low]:.2f}"


def test_disco_names_the_widest_programme():
    rows, study = shown("06-disco", "training")
    z = study[["calm", "sleep"]] / study[["calm", "sleep"]].std()
    spread = {name: cdist(own, own).mean() for name, own in z.groupby(study["programme"])}
    assert rows["widest"] == max(spread, key=spread.get)
    assert (rows["reject_index_1"], rows["reject_index_2"]) == ("yes", "no")


def test_the_analysis_has_the_numbers_of_the_model_answer_and_not_the_other_study():
    rows, _ = shown("07-analysis", "sleep_study", "0")
    assert (rows["dropped"], rows["sizes"]) == ("6", "app 36; course 32; waiting 28")
    assert (rows["Λ"], rows["F"], rows["degrees of freedom"]) == ("0.413", "16.85", "6; 182")
    assert rows["p"] == f"{stats.f.sf(16.85, 6, 182) * 1e15:.1f} · 10⁻¹⁵"
    assert (rows["difference"], rows["interval"]) == ("5.78", "lower 3.37; upper 8.18")
    assert "manova_p" not in rows


def test_each_answer_has_its_own_numbers_and_a_carried_error_is_not_called_right(tmp_path):
    carried = TaskResult("revision_test", 4, 4, explanation="It builds on a slip.")
    results = [handed_in("A", "Apples", "18"), handed_in("B", "Beans", "Ab 42", changed=[carried])]
    (page,) = export(graded(tmp_path, results, "de"))
    apples, beans = (" ".join(page.answer(text)["texts"]) for text in ("Apples", "Beans"))
    assert "H₀ ablehnen nein ✓ Im Notebook richtig" in apples
    assert "H₀ ablehnen ja Im Notebook: 4 von 4 Punkten" in beans and "builds on a slip" in beans
