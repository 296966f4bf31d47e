"""Figures from the lectures and the literature, to the digits printed there."""

import pytest

from lehrmodul import (
    InputError,
    anova,
    box_m,
    disco,
    estimate,
    f_approximation,
    load_dataset,
    manova,
    two_way_anova,
    wilks_distribution,
)


def assert_printed(values, printed):
    for value, text in zip(values, printed.split(), strict=True):
        decimals = len(text.split("e")[0].partition(".")[2])
        assert f"{value:.{decimals}{'e' if 'e' in text else 'f'}}" == text


@pytest.mark.parametrize(
    ("m", "k", "wilks", "pillai"),
    [
        (3, 4, "9 131.5724 1.951729", "9 168 1.935982"),
        (3, 9, "24 360.2389 1.547641", "24 378 1.546215"),
        (4, 4, "12 140.5163 1.821661", "12 165 1.811254"),
        (9, 4, "27 140.8271 1.565152", "27 150 1.560300"),
    ],
)
def test_critical_values(m, k, wilks, pillai):
    for test, printed in (("wilks", wilks), ("pillai", pillai)):
        result = f_approximation(test, 0.5, m=m, k=k, n=15 * k)
        assert_printed([result.df1, result.df2, result.critical_value(0.05)], printed)
        assert not result.exact


def test_where_rao_fails():
    exact = wilks_distribution(7, 8, 16).cdf(1e-5)
    rao = f_approximation("wilks", 1e-5, m=7, k=8, n=16).pvalue
    assert_printed([exact, rao], "0.0406700624 0.0256")


def test_iris_manova(iris):
    wilks, pillai = manova(*iris), manova(*iris, test="pillai")
    assert_printed([wilks.statistic, wilks.f, wilks.pvalue], "0.023438631 199.14534 1.3650058e-112")
    assert_printed([manova(*iris, method="exact").pvalue], "1.3650058e-112")
    assert_printed(
        [pillai.statistic, pillai.f, pillai.df1, pillai.df2], "1.1918988 53.466489 8 290"
    )
    assert (
        manova(*iris, test="pillai", method="permutation", permutations=999, rng=0).pvalue == 0.001
    )
    assert wilks.exact and not pillai.exact


def test_iris_box_m(iris):
    # From the example in the manual of R's heplots::boxM.
    result = box_m(*iris)
    assert_printed([result.chi2, result.df], "140.943 20")


def test_iris_disco(iris):
    result = disco(*iris, permutations=999, rng=0)
    values = [result.between, result.within, result.statistic, result.pvalue]
    assert_printed(values, "119.23731 70.33848 124.597 0.001")
    on_residuals = disco(estimate(*iris).residuals, iris[1], rng=0)
    assert_printed([on_residuals.between, on_residuals.statistic], "1.69845 1.775")
    assert 0.02 < on_residuals.pvalue < 0.06


def test_study_success():
    arguments = (["intelligence", "mathematics"], "group")
    data = load_dataset("study_success")
    summary = estimate(*arguments, data=data)
    assert summary.labels == ("ungenügend", "befriedigend", "gut")
    assert_printed(15 * summary.means.ravel(), "779.00 711.00 878.00 937.00 997.00 925.00")
    assert_printed(summary.covariance.ravel(), "87.6 -14.9 -14.9 348.3")
    for test, printed in {
        "wilks": "0.61 5.76 4 82 0.00039",
        "pillai": "0.404 5.31 4 84 0.00073",
    }.items():
        x = manova(*arguments, data=data, test=test)
        assert_printed([x.statistic, x.f, x.df1, x.df2, x.pvalue], printed)


def test_blocks():
    data = load_dataset("blocks")
    result = two_way_anova("response", "treatment", "block", data=data)
    assert_printed([result.mean, *result.table["ss"][:3]], "5.2333 30.7917 3.9533 1.2417")
    assert_printed(result.table["f"][:2], "74.396 6.3678")
    assert_printed(result.pairwise().loc[0, ["difference", "t"]], "-2.875 -8.938")
    assert_printed([anova("response", "treatment", data=data).table.loc["a", "f"]], "26.672")
    gaps = two_way_anova("response", "treatment", "block", data=data.drop([1, 10]))
    assert_printed(gaps.table["ss"][:3], "18.7256 3.6339 1.0994")


def test_tyres():
    result = two_way_anova("km_per_litre", "tyre", "car", data=load_dataset("tyres"))
    assert_printed(result.marginal_means(), "23.525 21.275 20.925")
    assert_printed(result.table["ss"][:3], "15.9267 25.1758 7.1667")
    assert_printed(result.table["f"][:2], "6.667 7.0258")


def test_therapy_and_penguins_are_as_described():
    therapy = load_dataset("therapy")
    assert therapy["COND"].value_counts().to_dict() == {"F2F": 15, "ONL": 15, "WLC": 15}
    assert therapy["dBDI"].dtype.kind == "i"
    penguins = load_dataset("penguins")
    assert (len(penguins), len(penguins.dropna())) == (344, 333)


def test_unknown_data_set_lists_the_known_ones():
    with pytest.raises(InputError, match=r"'tires'.*tyres"):
        load_dataset("tires")
