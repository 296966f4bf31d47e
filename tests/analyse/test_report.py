import base64
from html.parser import HTMLParser

import pytest

from lehrmodul import load_dataset

LABELS = {"F2F": "<script>alert(1)</script>", "ONL": '"><b>$\\x$ & {{7*7}}', "WLC": "_*p* {0}\x02"}


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.tags if attribute in attributes]


def test_the_page_is_self_contained_and_labels_stay_text(analyse, write, tmp_path):
    data = load_dataset("therapy").rename(columns={"dBDI": "<img/src=x>"})
    data["COND"] = data["COND"].map(LABELS)
    report = tmp_path / "out" / "report.html"
    options = "--response <img/src=x> dGLU --group COND --permutations 99 --lang de --json"
    run = analyse(
        write(data.to_csv()), options, "--book-url", "https://example.org/b", "--report", report
    )
    assert run.json["n"] == 45

    page = Page(report)
    assert page.values("lang") == ["de"]
    assert not {"script", "b", "link"} & {tag for tag, _ in page.tags}
    for label in (*LABELS.values(), "<img/src=x>"):
        assert label.rstrip("\x02") in page.text
    assert run.json["apa"] in page.text
    # Box plots, ellipses, the permutation distribution, and the residuals of both responses.
    assert len(page.values("src")) == len(page.values("alt")) == 5
    for source in page.values("src"):
        assert base64.b64decode(source.removeprefix("data:image/png;base64,"))[1:4] == b"PNG"
    assert "https://example.org/b/de/04-wilks.html#wilks-test" in page.values("href")


def test_a_figure_that_cannot_hold_the_blocks_is_left_out_and_said_so(analyse, write, tmp_path):
    rows = [f"{g},{b},{(b * 7 + g * b) % 11}" for g in (1, 2) for b in range(70)]
    report = tmp_path / "report.html"
    analyse(write("\n".join(["g,b,y", *rows])), "--response y --group g --block b --report", report)
    page = Page(report)
    assert "One figure is left out" in page.text
    assert "A two-way ANOVA" in page.text


@pytest.mark.parametrize("target", ["blocks.csv", "."])
def test_the_report_overwrites_no_data(analyse, shipped, tmp_path, target):
    path = shipped("blocks")
    before = path.read_bytes()
    run = analyse(path, "--response response --group treatment --report", tmp_path / target)
    assert (run.status, run.err.count("\n")) == (1, 1)
    assert path.read_bytes() == before
