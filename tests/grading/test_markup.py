"""Foreign Markdown and TeX are shown whole, and can do nothing."""

import re
import time

import pytest
from bs4 import BeautifulSoup

from lehrmodul._language import LANGUAGES
from lehrmodul.course.grading.output.markup import rich_text
from lehrmodul.tasks.catalogue import sheets


def _shown(text):
    return BeautifulSoup(rich_text(text), "html.parser")


@pytest.mark.parametrize(
    "text",
    [
        "costs $5 and $6",
        "between $5-$6",
        "5 $ und 6 $",
        "cor(df$sleep, df$alertness)",
        "x<y and y>z & so on",
        "a*b*c, x**2 + y**2 and (a+b)*(c+d)*e",
        "r_within is not r_total_all",
        r"broken: $\frac{a_1}{b_1$ and $x^2^3$ and $\nosuch{x}$ and $x^$",
        r"$a \phantom{not} b$ and $\cancel{5}$ and $p \not< 5$",
        "[the book](https://example.org/a_b_c) ![plot](https://example.org/p.png)",
        "[1]: https://example.org <https://example.org>",
        "<script>alert(1)</script> <!-- aside -->",
    ],
)
def test_what_is_no_markup_stays_as_typed(text):
    assert _shown(text).text.strip() == text


@pytest.mark.parametrize(
    ("text", "formulas"),
    [
        (r"$\Lambda = \frac{|W|}{|T|}$ and $ p < 0{,}05 $", ["Λ=|W||T|", "p<0,05"]),
        ("$a_1*b_1*c$", ["a1*b1*c"]),
        ("$p < 5% = a$", ["p<5%=a"]),
        ("it costs $5 and $x$ is small", ["x"]),
        (r"$6 if x<y, and $\mu$", ["μ"]),
        ("$F(4, 112) = 12.345, p < 0{,}001$", ["F(4,112)=", "12.345,", "p<", "0,001"]),
        (r"$a \not= b$", ["a≠b"]),
        ("$$\n- x\n$$", ["−x"]),
        (r"\begin{aligned}a&=b\\c&=d\end{aligned}", ["a=bc=d"]),
        (r"$\text{a<b & größer}$", ["a<b\xa0&\xa0größer"]),
        ("`$x$` and \\$y\\$\n\n```\n$z$\n```\n\n    $w$", []),
    ],
)
def test_formulas_become_mathml(text, formulas):
    shown = [math.text.replace("∗", "*") for math in _shown(text)("math")]
    assert shown == formulas


def test_a_formula_keeps_its_lines():
    assert [row.text for row in _shown(r"$$a=b \\ c=d$$")("mtr")] == ["a=b", "c=d"]


def test_lists_tables_and_emphasis():
    page = _shown("# Result\n\n3. **one**\n4. *two*\n\n| a | b |\n|---|---|\n| $|W|$ | 2 |")
    assert [item.text for item in page.select("ol[start='3'] li")] == ["one", "two"]
    assert [cell.text for cell in page("td")] == ["|W|", "2"]
    assert [tag.text for tag in page(["strong", "em"])] == ["Result", "one", "two"]
    assert page.find("h1") is None


@pytest.mark.parametrize(
    "text", ["| a |\n|---|\n| 1 | kept |", "> " * 40 + "kept", "```kept = 1\n```", "    $kept$"]
)
def test_what_markdown_would_drop_is_kept(text):
    assert "kept" in _shown(text).text


@pytest.mark.parametrize(
    "text",
    [
        r"$\text{</mtext></math><img src=x onerror=alert(1)>}$",
        r"$\text{&lt;img src=x&gt;}$ &lt;img src=x&gt;",
        r"$\href{javascript:alert(1)}{x}$ $\style{background:url(x)}{x}$",
        r'$\color{white" onclick="x}y \hspace{9999em} \hspace{9em" onclick="x}$',
        '```$x$" onclick="x\ny\n```',
        "\ufdd07\ufdd1 &#xfdd0;7&#xfdd1;",
    ],
)
def test_nothing_escapes(text):
    for tag in _shown(text)(True):
        assert tag.name in ("p", "pre", "code", "span", "wbr") or tag.name.startswith("m")
        assert tag.attrs.keys() <= {"class", "tabindex", "stretchy"}


def test_huge_and_hostile_texts_take_little_time_and_room():
    texts = [
        r"$\def\a{\a\a\a\a\a\a\a\a\a}\a$",
        r"$\newcommand{\a}{\a\a\a\a\a\a\a\a\a}\a$",
        "$" + "{" * 900 + "x" + "}" * 900 + "$",
        "$" + r"\sqrt" * 390 + " x$",
        r"$\begin{alignat}{999999999}a\end{alignat}$",
        "|a" * 2500 + "\n" + "|-" * 2500 + "\na" * 5000,
        *(piece * (20_000 // len(piece)) for piece in ("$", "`", "$5 ", "*a ", "[", r"\begin{a}")),
        "$x$ " * 250_000,
    ]
    start = time.process_time()
    for text in texts:
        assert len(rich_text(text)) < 10 * len(text) + 200
    assert time.process_time() - start < 10


def _texts_of(task):
    yield from (getattr(task, name) for name in ("prompt", "feedback") if hasattr(task, name))
    yield from (line.text for line in getattr(task, "rubric", ()))
    for option in getattr(task, "options", ()):
        yield from (option.text, option.feedback)
    for mistake in getattr(task, "mistakes", ()):
        yield getattr(mistake, "feedback", None) or mistake.explanation


def test_the_courses_own_texts_leave_no_markup_showing():
    revisions = (sheet.at(n + 1) for sheet in sheets().values() for n in range(sheet.revision))
    tasks = (task for sheet in revisions for task in sheet.tasks)
    texts = {text(lang) for task in tasks for text in _texts_of(task) for lang in LANGUAGES}
    assert len(texts) > 500
    assert [text for text in texts if re.search(r"[$\\]|\]\(", rich_text(text))] == []
