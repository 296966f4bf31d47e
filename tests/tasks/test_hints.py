"""Every task has three hints, and what they calculate is true."""

import math
import re
import shutil
from functools import cache

import numpy as np
import pytest

import lehrmodul as lm
from lehrmodul._errors import InputError
from lehrmodul._language import LANGUAGES, Text
from lehrmodul._outline import SECTIONS
from lehrmodul.tasks import hints
from lehrmodul.tasks.catalogue import find_task, load_sheet, sheet_of, sheets
from lehrmodul.tasks.formulas import without_tex
from lehrmodul.tasks.hints import HINTS_FILE, Hints, hints_for, read_hints
from lehrmodul.tasks.sheets.cells import link_sections
from lehrmodul.tasks.sheets.sheet import Sheet
from tests.book.sources import ROOT

KINDS = {name: entry.kind for sheet in sheets().values() for name, entry in sheet.entries.items()}
FORMULA = re.compile(r"\$([^$]*)\$")
LABEL = re.compile(r"\(section:([\w-]+)\)")

every_task = pytest.mark.parametrize(
    "task", KINDS, ids=[f"{sheet_of(task).name}-{task}" for task in KINDS]
)
both_languages = pytest.mark.parametrize("lang", LANGUAGES)
rendered = cache(hints_for)


def written(task):
    return read_hints(sheet_of(task))[task]


@every_task
@both_languages
def test_a_task_has_an_idea_numbered_steps_and_a_passage(task, lang):
    idea, steps, passage = stages = rendered(task, lang)
    numbers = [line.split(". ")[0] for line in steps.splitlines()]
    assert 3 <= len(numbers) <= 6 and numbers == list("123456")[: len(numbers)]
    assert "<<" in written(task).steps(lang)
    assert not re.search("<<|>>", "".join(stages))
    assert LABEL.search(passage) and not LABEL.search(idea + steps)
    assert "(section:" not in link_sections(passage, lang, None)
    # Options are shuffled from one revision of a sheet to the next.
    assert not re.search(r"\s\([a-e]\)", "".join(stages))


@every_task
def test_both_languages_have_the_same_numbers_and_links(task):
    hint = written(task)
    for text in (hint.idea, hint.steps, hint.passage):
        for part in (re.compile("<<.+?>>"), LABEL):
            assert sorted(part.findall(text.de)) == sorted(part.findall(text.en))


@every_task
@both_languages
def test_the_plain_text_loses_nothing(task, lang):
    for stage in rendered(task, lang):
        assert not re.search(r"[$\\{}]", without_tex(stage))
        for formula in FORMULA.findall(stage):
            # In plain text, a \frac loses its brackets and "\bar y" its bar.
            assert not re.search(r"\\frac|\\(bar|hat) ", formula)
            for command in set(re.findall(r"\\[A-Za-z]+|\\\|", formula)) - {r"\begin", r"\end"}:
                takes_text = command in (r"\text", r"\operatorname")
                assert takes_text or without_tex(f"${command}{{x}}$").strip() != "x", command


@cache
def section_text(label, lang):
    book = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "book" / lang).glob("*.md"))
    return re.split(r"^## ", book.split(f"\n({label})=\n")[1], flags=re.MULTILINE)[1]


@every_task
@both_languages
def test_a_quoted_heading_is_in_the_linked_section(task, lang):
    labels = []
    for sentence in re.split(r"(?<=\.) ", rendered(task, lang)[2]):
        # A sentence without a link goes on about the section before.
        labels = LABEL.findall(sentence) or labels
        linked = "".join(section_text(label, lang) for label in labels)
        for heading in re.findall(r"[„“](.+?)[“”]", sentence):
            assert re.search(rf"^(###|:::\{{prf:theorem\}}) {heading}", linked, re.MULTILINE)


def evaluated(side):
    """One side of an equation as a student would work it out, or None if it holds a symbol."""

    def matrix(match):
        return "array([(" + match[1].replace("&", ",").replace("\\\\", "), (") + ")])"

    code = re.sub(r"\\begin\{pmatrix\}(.*?)\\end\{pmatrix\}", matrix, side)
    code = code.replace(r"]) \cdot array", "]) @ array").replace(r"\cdot", "*").replace("^", "**")
    code = re.sub(r"\\sqrt\{(.*?)\}", r"sqrt(\1)", code).replace(r"\ln", "log")
    code = re.sub(r"\|(.*?)\|", r"abs(\1)", code).replace(r"\min", "min")
    code = re.sub(r"(?<![a-z[(])(?<!, )(\([-\d.]+(, [-\d.]+)+\))", r"array(\1)", code)
    names = {"array": np.array, "sqrt": math.sqrt, "log": math.log, "abs": abs, "min": min}
    if "\\" in code or not set(re.findall(r"[A-Za-z]+", code)) <= names.keys():
        return None
    return eval(code, names)


@every_task
def test_the_printed_arithmetic_is_right(task):
    """Placeholders keep single numbers right; this holds the operators between them too."""
    for formula in FORMULA.findall(rendered(task, "en")[1]):
        if re.search("[<>]", formula):
            continue
        values = [evaluated(side) for side in re.split(r"=|\\approx", formula)]
        values = [value for value in values if value is not None]
        tolerance = 0.005 if r"\approx" in formula else 1e-12
        for value in values[1:]:
            np.testing.assert_allclose(value, values[0], rtol=0, atol=tolerance, err_msg=formula)


@pytest.mark.parametrize("task", [task for task, kind in KINDS.items() if kind == "function"])
def test_the_reference_gives_the_outputs_of_the_example(task):
    function, example = find_task(task), written(task).variables()
    result = function.reference(*(example[name] for name in function.parameters))
    parts = [result] if len(function.outputs) == 1 else result
    for output, part in zip(function.outputs, parts, strict=True):
        np.testing.assert_allclose(example[output.name], part, atol=1e-12, err_msg=output.name)


def from_groups(y, groups):
    matrices = lm.sscp(y, groups)
    B, W, T = matrices.between, matrices.within, matrices.total
    fit = lm.estimate(y, groups)
    return {
        "means": fit.means,
        "covariance": fit.covariance,
        "B": B,
        "W": W,
        "T": T,
        "lam": np.linalg.det(W) / np.linalg.det(T),
        "v": np.trace(np.linalg.solve(T, B)),
    }


def from_distances(y, groups, index):
    result = lm.disco(y, groups, index=index, permutations=0)
    return {"S": result.between, "W": result.within, "T": result.total, "D": result.statistic}


def from_samples(A, B, index):
    return {"d": lm.disco_distance(A, B, index=index)}


def from_table(table):
    rows, columns = np.nonzero(~np.isnan(table))
    fit = lm.two_way_anova(table[rows, columns], rows, columns)
    a, b, error = (fit.table.loc[row] for row in ("a", "b", "residual"))
    one_way = lm.anova(table[rows, columns], rows)
    return {
        "treatment": a["ss"],
        "block": b["ss"],
        "error": error["ss"],
        "df_error": error["df"],
        "mse": fit.mse,
        "residuals": fit.residuals,
        "f_treatment": a["f"],
        "p_treatment": a["pvalue"],
        "f_block": b["f"],
        "p_block": b["pvalue"],
        "lsd": fit.lsd(),
        "lsd_bonferroni": fit.lsd(adjust="bonferroni"),
        "ms_within": one_way.mse,
        "f_one_way": one_way.table.loc["a", "f"],
    }


def from_statistic(test, statistic, m, k, n):
    result = lm.f_approximation(test, statistic, m=m, k=k, n=n)
    return {
        "f": result.f,
        "df1": result.df1,
        "df2": result.df2,
        "p": result.pvalue,
        "critical": result.critical_value(0.05),
    }


def by_the_package(example):
    """What the package makes of an example's data, under the names that the examples share."""

    def given(*names):
        return [example[name] for name in names] if example.keys() >= {*names} else None

    if data := given("y", "groups", "index"):
        return from_distances(*data)
    if data := given("A", "B", "index"):
        return from_samples(*data)
    if data := given("y", "groups"):
        return from_groups(*data)
    if data := given("table"):
        return from_table(*data)
    if data := given("lam", "m", "k", "n"):
        return from_statistic("wilks", *data)
    if data := given("v", "m", "k", "n"):
        return from_statistic("pillai", *data)
    return {}


# Three or four people are enough for an example, but not for the package's advice.
@pytest.mark.filterwarnings("ignore::lehrmodul.DataWarning")
def test_the_package_confirms_the_examples():
    confirmed = set()
    for task in KINDS:
        example = written(task).variables()
        for name, value in by_the_package(example).items():
            if name in example:
                actual, expected = np.ravel(example[name]), np.ravel(value)
                np.testing.assert_allclose(actual, expected, atol=1e-9, err_msg=f"{task}: {name}")
                confirmed.add(task)
    assert {task for task in KINDS if task.endswith("_by_hand")} <= confirmed
    assert {task for task, kind in KINDS.items() if kind == "simulation"} <= confirmed


def test_the_package_confirms_the_tukey_interval():
    example = written("sleep_pair").variables()
    pair = lm.anova(example["y"], example["groups"]).pairwise(adjust="tukey").loc[1]
    assert pair["difference"] == pytest.approx(example["difference"])
    assert pair["upper"] - pair["difference"] == pytest.approx(example["margin"])


def filled(steps, example="", lang="de"):
    text = Text(steps, steps)
    return Hints("place", Text("", ""), text, Text("", ""), example).stages(lang)[1]


@pytest.mark.parametrize(
    ("steps", "german", "english"),
    [
        ("<<4.0>> <<-1e-15>> <<0.1 + 0.2>> <<-2.5>>", "4 0 0,3 −2,5", "4 0 0.3 −2.5"),
        ("$x = <<0.25>>$", "$x = 0{,}25$", "$x = 0.25$"),
        ("$x = <<2 / 3>>$", "$x = 2/3$", "$x = 2/3$"),
        ("$x = <<2**0.5>>$", r"$x \approx 1{,}41$", r"$x \approx 1.41$"),
        ("p = <<0.000123456>>", "p ≈ 0,00012", "p ≈ 0.00012"),
        ("p = <<0.99999>>", "p ≈ 1,000", "p ≈ 1.000"),
        ("$<<-1>> - <<-2>> + <<-3>>^2$", "$-1 - (-2) + (-3)^2$", "$-1 - (-2) + (-3)^2$"),
        ("$<<1 / 3>>/<<2 / 3>>$", "$(1/3)/(2/3)$", "$(1/3)/(2/3)$"),
        ("$<<[1, 2]>>$, $<<[0.5, 2]>>$", "$(1, 2)$, $(0{,}5; 2)$", "$(1, 2)$, $(0.5, 2)$"),
        ("<<[0, 2]>>; <<[7]>>", "0 und 2; 7", "0 and 2; 7"),
        ("<<[0.5, 1, 2]>>", "0,5; 1 und 2", "0.5, 1 and 2"),
    ],
)
def test_how_numbers_are_written(steps, german, english):
    assert (filled(steps), filled(steps, lang="en")) == (german, english)


def test_a_matrix_is_written_as_tex():
    matrix = filled("$<<W>>$", "W = np.array([[1, -2], [0.5, 4]])")
    assert matrix == r"$\begin{pmatrix} 1 & -2 \\ 0{,}5 & 4 \end{pmatrix}$"


@pytest.fixture
def own_sheet(tmp_path, monkeypatch):
    folder = tmp_path / "01-estimators"
    shutil.copytree(load_sheet(folder.name).folders[0], folder)
    monkeypatch.setattr(hints, "sheet_of", lambda task: Sheet(folder))
    return folder / HINTS_FILE


GOOD = """
[group_means]
idea = {de = 'Idee', en = 'Idea'}
steps = {de = '1. $x = <<x>>$', en = '1. $x = <<x>>$'}
passage = {de = '[Abschnitt](section:model-estimators)', en = 'Read on.'}
example = 'x = 2'
"""


@both_languages
def test_a_task_without_hints_points_to_its_section(own_sheet, lang):
    own_sheet.write_text(GOOD, encoding="utf-8")
    (pointer,) = hints_for("pooled_covariance", lang)
    assert SECTIONS["model-estimators"].name(lang) in link_sections(pointer, lang, None)
    assert hints_for("group_means", lang)[1] == "1. $x = 2$"
    own_sheet.unlink()
    assert hints_for("group_means", lang) == (pointer,)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[group_means]", "[group_means", ": Expected ']'"),
        ("[group_means]", "[group_mean]", ", group_mean: the sheet has no such task"),
        (GOOD, "group_means = 1", ", group_means: must be a table"),
        (", en = 'Idea'", "", ", group_means, idea: en is missing"),
        ("example =", "exampel =", ", group_means: unknown keys: exampel"),
        ("model-estimators", "models", ", group_means: the book has no section 'models'"),
        ("x = 2", "x = 1 / 0", ", group_means, example: ZeroDivisionError"),
        ("x = 2", "x =", ", group_means, example: SyntaxError"),
        ("x = 2", "y = 2", ", group_means, <<x>>: name 'x' is not defined"),
        ("x = 2", "x = np.nan", ", group_means, <<x>>: must be a finite number"),
        ("$x = <<x>>$", "$2 + <<x**0.5>>$", ", group_means, <<x**0.5>>: is rounded"),
        ("$x = <<x>>$", "<<np.eye(x)>>", ", group_means, <<np.eye(x)>>: a matrix must stand"),
    ],
)
def test_a_fault_is_named_with_its_place(own_sheet, old, new, message):
    own_sheet.write_text(GOOD.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=re.escape(f"01-estimators/hints.toml{message}")):
        hints_for("group_means", "de")


def test_an_unknown_task_or_language_is_refused():
    with pytest.raises(InputError, match="Did you mean group_means"):
        hints_for("group_mean", "de")
    with pytest.raises(InputError, match="lang must be"):
        hints_for("group_means", "fr")
