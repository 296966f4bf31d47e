"""What sheet 7 relies on: its exact sizes, the decisions in its studies, and its model report."""

import re
from importlib import import_module

import numpy as np
import pytest
from scipy import stats

import lehrmodul as lm
from lehrmodul.tasks.catalogue import find_task

studies = import_module("lehrmodul.tasks._solutions.07-analysis._studies")
null_pvalues = import_module("lehrmodul.tasks._solutions.07-analysis.null_pvalues")
DOSE_STUDY, SLEEP_STUDY = studies.DOSE_STUDY, studies.SLEEP_STUDY
RESPONSES, complete = studies.RESPONSES, studies.complete
LEVELS, true_sizes = null_pvalues.LEVELS, null_pvalues.true_sizes


def samples(data, response):
    return [rows[response].to_numpy() for _, rows in data.groupby("condition")]


def test_with_equal_spreads_the_size_is_the_level():
    for sizes in [2, 2, 3], [30, 5], [3, 4, 5, 25]:
        assert true_sizes(np.array(sizes), np.full(len(sizes), 3.0)) == pytest.approx(LEVELS)


def test_with_unequal_spreads_the_size_is_that_of_a_long_simulation():
    sizes, sds, count = np.array([24, 18, 4]), np.array([2.0, 2.0, 5.0]), 100_000
    rng = np.random.default_rng(1)
    groups = [rng.normal(0, sd, (count, n)) for n, sd in zip(sizes, sds, strict=True)]
    rates = (stats.f_oneway(*groups, axis=1).pvalue[:, None] <= LEVELS).mean(axis=0)
    assert true_sizes(sizes, sds) == pytest.approx(rates, abs=4 * 0.5 / np.sqrt(count))


@pytest.mark.parametrize("student", ["", "1234567", "Müller", "x" * 200])
def test_the_conclusions_of_the_key_hold_for_any_student(student):
    kept = complete(SLEEP_STUDY.of(student))
    assert lm.manova(RESPONSES, "condition", data=kept).pvalue < 0.001
    assert stats.f_oneway(*samples(kept, "steps")).pvalue > 0.1
    for response, apart in ("sleep", 2), ("stress", 1):
        p = stats.tukey_hsd(*samples(kept, response)).pvalue
        first, second = {0, 1, 2} - {apart}
        assert max(p[apart, first], p[apart, second]) < 0.001 and p[first, second] > 0.25

    dose = DOSE_STUDY.of(student)
    y = dose[["sleep", "stress"]]
    assert lm.manova(y, dose["dose"]).pvalue > 0.25
    assert lm.disco(y / y.std(), dose["dose"], permutations=999, rng=1).pvalue < 0.01


@pytest.mark.parametrize("lang", ["de", "en"])
def test_the_model_report_has_the_numbers_of_its_data(lang):
    data = SLEEP_STUDY.of("0")
    kept = complete(data)
    sleep = samples(kept, "sleep")
    box, wilks = (test(RESPONSES, "condition", data=kept) for test in (lm.box_m, lm.manova))
    f, p = stats.f_oneway(*samples(kept, RESPONSES))
    tukey = stats.tukey_hsd(*samples(kept, "stress"))
    interval = tukey.confidence_interval()
    computed = [
        *(value for group in sleep for value in (group.mean(), group.std(ddof=1))),
        *(box.statistic, box.pvalue, wilks.statistic, wilks.f, wilks.effect_size, *f, 3 * p[2]),
        *(tukey.statistic[1, 0], interval.low[1, 0], interval.high[1, 0]),
    ]
    report = find_task("sleep_report").answer(lang).replace("{,}", ",")
    stated = [s.replace(",", ".") for s in re.findall(r"(?<!< )\b\d+[.,]\d+", report)]
    assert stated == [
        f"{value:.{len(text.split('.')[1])}f}" for value, text in zip(computed, stated, strict=True)
    ]
    counts = [len(data), len(data) - len(kept), *map(len, sleep)]
    assert re.findall(r"\d+", report)[1:6] == [str(count) for count in counts]
    assert f"F(6, {wilks.df2:.0f})" in report and f"F(2, {len(kept) - 3})" in report
