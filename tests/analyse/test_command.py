"""Expected values are published, worked by hand, or printed by reference_values.R."""

import math

import numpy as np
import pandas as pd
import pytest

from lehrmodul import load_dataset
from lehrmodul.cli import main
from lehrmodul.stats import assumptions

pytestmark = pytest.mark.filterwarnings("error")

IRIS = "--response sepal_length sepal_width petal_length petal_width --group species"
BILLS = "--response bill_length_mm bill_depth_mm --group species --permutations 99"
STUDY = "--response intelligence mathematics --group group"
WIDE = "treatment;1;2;3;4\nA;2,8;3,6;3,4;2,3\nB;5,5;6,3;6,1;5,7\nC;5,8;8,3;6,9;6,1\n"


def near(expected, rel=1e-7):
    return pytest.approx(expected, rel=rel, abs=0)


def pick(source, *keys):
    return [source[key] for key in keys]


def test_iris_gives_the_published_figures(analyse, shipped):
    result = analyse(shipped("iris"), IRIS + " --permutations 999 --json").json
    assert pick(result, "version", "n", "dropped", "seed") == [1, 150, 0, 1]
    assert pick(result["wilks"], "statistic", "f", "pvalue") == near(
        [0.023438631, 199.14534, 1.3650058e-112]
    )
    assert pick(result["pillai"], "statistic", "f", "df1", "df2") == near(
        [1.1918988, 53.466489, 8, 290]
    )
    assert pick(result["disco"], "between", "within", "pvalue") == near(
        [119.23731, 70.33848, 0.001]
    )
    assert len(result["disco"]["null_distribution"]) == 999


def test_penguins_agree_with_r_in_tests_follow_ups_and_checks(analyse, shipped):
    result = analyse(shipped("penguins"), BILLS + " --json").json
    assert pick(result, "n", "dropped") == [342, 2]
    assert [gap["row"] for gap in result["dropped_rows"]] == [5, 273]
    assert pick(result["wilks"], "statistic", "f") == near([0.0714446224, 463.2690626])
    assert result["pillai"]["pvalue"] == near(4.671795539e-147)
    follow_up = result["follow_up"]
    assert [row["pvalue"] for row in follow_up["anovas"]] == near(
        [5.389227478e-91, 1.507657534e-84]
    )
    depth = [pair["pvalue"] for pair in follow_up["pairwise"]["bill_depth_mm"]]
    assert depth == near([0.6504868945, 2.378706035e-77, 3.174460139e-60])
    # Each pair is beyond all 99 permutations, and Holm triples 1/100.
    assert [pair["pvalue"] for pair in follow_up["disco_pairs"]] == near([0.03] * 3)
    normality = [check["pvalue"] for check in result["assumptions"][:2]]
    assert normality == near([0.02261062933, 0.04720508832], rel=1e-4)


def test_one_response_agrees_with_r_and_offers_welch_for_unequal_variances(analyse, shipped):
    path, options = shipped("penguins"), "--response body_mass_g --group species"
    result = analyse(path, options + " --json").json
    welch = result["welch"]
    assert [welch["statistic"], *welch["df"], welch["pvalue"]] == near(
        [317.5722671, 2, 189.4784133, 3.093700646e-61]
    )
    assert result["kruskal_wallis"]["statistic"] == near(217.5992414)
    assert pick(result["assumptions"][1], "statistic", "pvalue") == near(
        [5.120250998, 0.006445082805]
    )
    assert (
        "Welch's test does without equal variances: F(2, 189.48) = 317.57"
        in analyse(path, options).text
    )


def test_an_interaction_is_noticed_and_can_be_fitted(analyse, shipped):
    path, options = shipped("penguins"), "--response body_mass_g --group species --block sex"
    text = analyse(path, options).text
    assert "Add the interaction to the model with --interaction" in text
    assert "Type II sums of squares. The design is unbalanced" in text
    table = analyse(path, options + " --interaction --json").json["anova"]["table"]
    f = [table[row]["f"] for row in ("a", "b", "interaction")]
    assert f == near([749.015666302, 387.459975956, 8.756997141])


def test_tukeys_test_of_additivity_agrees_with_r(analyse, shipped):
    options = "--response km_per_litre --group tyre --block car --json"
    check = analyse(shipped("tyres"), options).json["assumptions"][-1]
    assert pick(check, "statistic", "pvalue") == near([1.5949583563, 0.2623108867])


def test_wide_and_long_tables_give_the_published_block_analysis(analyse, shipped, write):
    runs = [
        analyse(write(WIDE), "--wide --json"),
        analyse(write(WIDE.replace("treatment", "")), "--wide --json"),
        analyse(shipped("blocks"), "--response response --group treatment --block block --json"),
    ]
    for anova in (run.json["anova"] for run in runs):
        ss = [anova["table"][row]["ss"] for row in ("a", "b", "residual")]
        assert ss == pytest.approx([30.7917, 3.9533, 1.2417], abs=5e-5)
        first = anova["pairwise"]["treatment"][0]
        assert pick(first, "first", "second") == ["A", "B"]
        assert pick(first, "difference", "t") == pytest.approx([-2.875, -8.938], abs=5e-4)


def test_a_wide_table_with_empty_cells_and_margins(analyse, write):
    rows = WIDE.replace("3,6", "").replace("6,9", "").splitlines()
    content = [rows[0] + ";Mean", *(row + ";5" for row in rows[1:]), "Mean;4;6;5;4;5"]
    result = analyse(write("\n".join(content)), "--wide --json").json
    assert result["dropped_rows"] == [{"row": 2, "columns": ["2"]}, {"row": 4, "columns": ["3"]}]
    ss = [result["anova"]["table"][row]["ss"] for row in ("a", "b", "residual")]
    assert ss == pytest.approx([18.7256, 3.6339, 1.0994], abs=5e-5)
    assert [note["code"] for note in result["notes"]] == ["footer", "margin"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--lang en", ["showed a significant effect", "Λ = .61", "F(4, 82) = 5.76, p < .001"]),
        ("--lang de", ["ergab einen signifikanten", "Λ = 0,61", "F(4, 82) = 5,76, p < 0,001"]),
        ("--test pillai", ["Pillai's V = 0.404, F(4, 84) = 5.31, p < .001, η² = .20."]),
        ("--alpha 0,0001", ["showed no significant effect"]),
    ],
)
def test_the_last_line_is_the_apa_sentence(analyse, shipped, options, expected):
    run = analyse(shipped("study_success"), f"{STUDY} --permutations 99 {options}")
    for words in expected:
        assert words in run.out.splitlines()[-1]


def test_results_repeat_and_name_their_seed(analyse, shipped):
    path = shipped("study_success")
    first, again, other = (analyse(path, STUDY, *seed) for seed in ([], [], ["--seed", 7]))
    assert first.out == again.out
    assert "seed 1" in first.text
    assert "seed 7" in other.text
    nulls = [
        analyse(path, STUDY + " --json --seed", seed).json["disco"]["null_distribution"]
        for seed in (1, 7)
    ]
    assert nulls[0] != nulls[1]


def test_analyze_works_too(shipped, capsys):
    assert (
        main(["analyze", str(shipped("blocks")), "--response", "response", "--group", "treatment"])
        == 0
    )
    assert "F(2, 9) = 26.67" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("g,a,b,c\nA,1,2,3\nA,2,1,5\nB,5,6,1\nB,7,5,2\n", "too-few-observations"),
        (
            "g,a,b,c\nA,1,2,3\nA,2,5,7\nA,4,1,5\nB,5,6,11\nB,7,5,12\nB,9,9,18\n",
            "dependent-responses",
        ),
        ("g,a,b,c\nA,1,2,0\nA,2,5,0\nA,4,1,0\nB,5,6,0\nB,7,5,0\nB,9,9,0\n", "constant-response"),
    ],
)
def test_disco_alone_when_manova_is_impossible(analyse, write, content, code):
    path, options = write(content), "--response a b c --group g"
    result = analyse(path, options + " --json").json
    assert not {"wilks", "pillai"} & result.keys()
    assert code in [note["code"] for note in result["notes"]]
    # The groups lie apart, so only the observed split and its mirror image are as extreme.
    n = result["n"]
    assert result["disco"]["pvalue"] == near(2 / math.comb(n, n // 2))
    assert "Eine MANOVA ist hier nicht möglich" in analyse(path, options + " --lang de").text


def test_an_infinite_f_is_null_in_json_and_explained(analyse, write):
    path = write("g,y\nA,2\nA,2\nA,2\nB,5\nB,5\nB,5\n")
    result = analyse(path, "--response y --group g --json").json
    assert pick(result["anova"]["table"]["a"], "f", "pvalue") == [None, 0]
    assert "erklärt jeden Wert genau" in analyse(path, "--response y --group g --lang de").text


def test_no_permutations_give_no_pvalue(analyse, shipped):
    result = analyse(shipped("study_success"), STUDY + " --permutations 0 --json").json
    assert result["disco"]["pvalue"] is None
    assert "DISCO" not in result["apa"]


def test_standardising_frees_disco_from_the_units(analyse, write):
    data = load_dataset("study_success")
    options = STUDY + " --permutations 0 --json"
    plain = analyse(write(data.to_csv()), options + " --standardise").json
    path = write(data.assign(mathematics=1000 * data["mathematics"]).to_csv())
    assert analyse(path, options + " --standardise").json["disco"]["between"] == near(
        plain["disco"]["between"]
    )
    assert [note["code"] for note in analyse(path, options).json["notes"]] == ["unequal-scales"]


def test_dropped_rows_are_counted_with_their_cause(analyse, write):
    path = write("g,y,remark\nA,1,\nA,2,\nA,,x\n,4,\nB,5,\nB,7,\nC,NA,\n")
    text = analyse(path, "--response y --group g").text
    assert "missing values: 3 of 7 rows" in text
    assert "y 4 and 8 2 g 5 1" in text
    assert "no complete row is left of 'C'" in text


def test_similar_labels_are_pointed_out_and_can_be_merged(analyse, write):
    path = write("g,y\nF2F,1\nF2F,2\nf2f,3\nWLC,5\nWLC,7\n")
    assert "'F2F', 'f2f' (first in rows 2, 4)" in analyse(path, "--response y --group g").text
    merged = analyse(path, "--response y --group g --merge-labels --json").json
    assert [pick(row, "level", "n") for row in merged["descriptives"]["g"]] == [
        ["F2F", 3],
        ["WLC", 2],
    ]


def test_numeric_codes_are_groups_in_their_order(analyse, write):
    path = write("g,y\n10,1\n10,2\n2,3\n2,5\n1,5\n1,7\n,3\n")
    result = analyse(path, "--response y --group g --json").json
    assert [row["level"] for row in result["descriptives"]["g"]] == ["1", "2", "10"]


def test_an_undeclared_missing_code_is_suspected_and_can_be_declared(analyse, write):
    data = load_dataset("therapy")
    data.loc[3, "dBDI"] = -99
    path, options = write(data.to_csv(index=False)), "--response dBDI --group COND --json"
    result = analyse(path, options).json
    assert "row 5: -99 lies far" in result["notes"][0]["message"]
    assert result["outlier_rows"] == [5]
    assert pick(analyse(path, options + " --missing -99").json, "n", "notes") == [44, []]


def test_a_stray_word_in_another_column_does_not_matter(analyse, write):
    path = write("g,y,age\nA,1,20\nA,2,twenty\nB,4,22\nB,6,23\n")
    assert analyse(path, "--response y --group g --json").json["notes"] == []


@pytest.mark.parametrize("m", [1, 3])
def test_normal_data_raise_an_outlier_alarm_in_about_one_sample_of_twenty(m):
    rng, groups, replications = np.random.default_rng(1), np.repeat([0, 1, 2], [4, 6, 12]), 1000
    leverage = 1 / np.bincount(groups)[groups]
    centring = np.eye(22) - pd.get_dummies(groups).to_numpy()[:, groups] * leverage
    alarms = [
        assumptions.outliers(centring @ rng.standard_normal((22, m)), leverage, 19).any()
        for _ in range(replications)
    ]
    assert np.mean(alarms) == pytest.approx(0.05, abs=4 * math.sqrt(0.05 * 0.95 / replications))
