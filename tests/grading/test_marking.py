"""``mark --export`` and ``--import`` without a browser. The answers are model-written."""

import json

import pytest

from lehrmodul.course.grading.marking.anonymity import masked
from lehrmodul.submission.results import Member, Result
from tests.grading.running import tasks
from tests.grading.tutors import (
    PAGE,
    TASK,
    export,
    graded,
    handed_in,
    mark,
    marks,
    record,
    set_mark,
)

ANNA, BEN, CARA = "Anna Müller_11", "Ben Okafor_12", "Cara Roy_13"


@pytest.fixture
def out(tmp_path):
    texts = {ANNA: "Apples differ.", BEN: "Beans differ.", CARA: "Cherries differ."}
    return graded(tmp_path, [handed_in(*one, "") for one in texts.items()])


def test_a_page_names_nobody(tmp_path):
    words = "By Anna Müller (4711042): Roy's test. </script></template><b>bold</b>"
    anna = handed_in(ANNA, words, "4711042", file="müller_final.ipynb")
    out = graded(tmp_path, [anna])
    set_mark(out, ANNA, 1, "Well done, Anna Müller!")
    (page,) = export(out)
    for telling in ("Anna", "ller", "4711042", "final", "<b>bold"):
        assert telling not in page.source
    page.answer("By ⟨name⟩ (⟨id⟩): Roy's test. </script></template><b>bold</b>")

    assert mark(out, "--import", page.save("a", page.entry("By", 2, "Well done, ⟨name⟩!"))) == 0
    assert marks(out) == {ANNA: (2, "Well done, Anna Müller!", None)}


@pytest.mark.parametrize(
    ("typed_id", "text", "expected"),
    [
        ("17", "n = 17, by Roy, Cara", "n = 17, by ⟨name⟩"),
        ("test", "Roy's test", "Roy's test"),
        ("no idea", "I have no idea.", "I have no idea."),
        ("123456", "p = 0.123456, B = 123456,7; 123456.", "p = 0.123456, B = 123456,7; ⟨id⟩."),
        ("", "c.roy@example.org CR77x", "⟨id⟩ ⟨id⟩"),
    ],
)
def test_only_what_cannot_be_anything_else_is_masked(typed_id, text, expected):
    members = [Member("Cara Roy", "cr77x", "c.roy@example.org")]
    assert masked(text, Result(CARA, "", typed_id=typed_id, members=members), "en") == expected


def test_what_is_missing_is_told(out, capsys):
    record(out, [handed_in(BEN, "", "")])
    (page,) = export(out)
    assert len(page.answers) == 3
    assert "No id was found" in " ".join(page.answer("Apples")["texts"])
    assert page.answer("The answer cell is missing")["isOpen"]
    printed = capsys.readouterr().out
    assert "left out (0 points): 1" in printed and f"formgrader: {BEN}" in printed


def test_shares_are_even_and_stay_with_their_tutors(out, capsys):
    record(out, [handed_in(f"S{n}", f"Text {n}.", "") for n in range(8)])
    for student in (ANNA, BEN, CARA):
        set_mark(out, student, 1)
    first = export(out, "--split", 3)
    assert sorted(len(page.answers) for page in first) == [3, 4, 4]
    assert sorted(sum(one["isOpen"] for one in page.answers) for page in first) == [2, 3, 3]
    assert len({one["id"] for page in first for one in page.answers}) == 11

    record(out, [handed_in("Late", "Late text.", "")])
    set_mark(out, "S1", 1)
    for old, new in zip(first, export(out, "--split", 3), strict=True):
        assert len(new.answers) == 4
        assert {one["id"] for one in old.answers} <= {one["id"] for one in new.answers}
    export(out)
    assert f"not renewed: {PAGE}-1-of-3.html" in capsys.readouterr().out


def test_the_export_overwrites_nothing_foreign(out, capsys):
    (notes := out.parent / f"{PAGE}.html").write_text("mine")
    for options, reason in (
        (("--export", out.parent), "would be overwritten"),
        (("--export", notes), "is a file"),
        (("--export", out / "feedback"), "grading writes"),
        (("--export", out.parent / "new", "--sheet", "04-pillai"), "only for 03-wilks"),
        (("--split", 2), "go with --export"),
    ):
        assert mark(out, *options) == 1
        assert reason in capsys.readouterr().err
    assert notes.read_text() == "mine"


def test_marks_arrive_once_and_a_tutor_may_revise_them(out, capsys):
    (page,) = export(out)
    ticks = [True, False, True]
    first = page.save("a", page.entry("Apples", 2, "Why?", ticks), page.entry("Beans", 0))
    second = page.save("b", page.entry("Apples", "1,5", "Why?", ticks, history=["a", "b"]))
    (out / ".lehrmodul-secret").write_text("another")

    for expected in ("taken: 2, already there: 0", "taken: 0, already there: 2"):
        assert mark(out, "--import", first) == 0
        assert expected in capsys.readouterr().out
        assert marks(out) == {ANNA: (2, "Why?", ticks), BEN: (0, "", None)}
    for files in ([second], [first], [second, first]):
        assert mark(out, "--import", *files) == 0
        assert marks(out)[ANNA] == (1.5, "Why?", None)
    assert tasks(out, ANNA)[TASK]["score"] == "1.5"
    assert tasks(out, CARA)[TASK]["score"] == ""


def test_tutors_who_disagree_are_in_conflict_together_or_in_turn(out, capsys):
    (page,) = export(out)
    one = page.save("one", page.entry("Apples", 1), page.entry("Beans", 3))
    two = page.save("two", page.entry("Apples", 2), page.entry("Beans", 3))
    assert mark(out, "--import", one, two) == 1
    printed = capsys.readouterr().out.split("files disagree")[1]
    assert all(text in printed for text in (ANNA, "one.json: 1 point", "two.json: 2 points"))
    assert marks(out) == {BEN: (3, "", None)}

    assert mark(out, "--import", one) == 0
    assert mark(out, "--import", two) == 1
    assert marks(out)[ANNA][0] == 1
    (page,) = export(out)
    assert mark(out, "--import", page.save("settled", page.entry("Apples", 2.5))) == 0
    assert marks(out)[ANNA][0] == 2.5


def test_nothing_is_taken_over_what_changed_meanwhile(out, capsys):
    (page,) = export(out)
    assert mark(out, "--import", page.save("a", page.entry("Apples", 1))) == 0
    set_mark(out, ANNA, 0.5)
    record(out, [handed_in(BEN, "Beans are equal.", ""), handed_in(CARA, "Cherries differ.", "9")])
    entries = (page.entry(text, 3, history=["a", "b"]) for text in ("Apples", "Beans", "Cherries"))
    capsys.readouterr()
    assert mark(out, "--import", page.save("b", *entries, page.entry("Beans", 1) | {"answer": "?"}))
    conflicts, changed = capsys.readouterr().out.split("The answer or the student's id has changed")
    assert ANNA in conflicts and "gradebook: 0.5 points" in conflicts
    assert f"{BEN} (answer" in changed and f"{CARA} (answer" in changed
    assert "no longer count" in changed and "not taken: 4" in changed
    assert marks(out) == {ANNA: (0.5, "", None)}


def test_a_faulty_file_stops_the_whole_import_with_one_line(out, tmp_path, capsys):
    (page,) = export(out)
    good = page.save("good", page.entry("Apples", 1))
    stored = json.loads(page.save("bad", page.entry("Beans", 1)).read_bytes())

    def with_mark(**fields):
        return json.dumps(stored | {"marks": [stored["marks"][0] | fields]})

    for text, reason in (
        (page.source, "is the marking page itself"),
        (json.dumps(stored)[:-20], "cut off"),
        ("", "cut off"),
        ("student,sheet,score,max_score,pending", "no file of marks"),
        (json.dumps(stored | {"folder": "0" * 16}), "another graded folder"),
        (json.dumps(stored | {"lehrmodul_marks": 2}), "newer lehrmodul"),
        (json.dumps(stored | {"rubric": [1, 2]}), "other lines or points"),
        (json.dumps(stored | {"marks": stored["marks"] * 2}), "two marks for one answer"),
        (with_mark(met=[True]), "each of the 3 lines"),
        *((with_mark(points=p), "from 0 to 3") for p in (3.5, -1, "1,500", True, float("nan"))),
    ):
        (tmp_path / "bad.json").write_text(text, encoding="utf-8")
        assert mark(out, "--import", good, tmp_path / "bad.json") == 1
        (line,) = capsys.readouterr().err.splitlines()
        assert "bad.json" in line and reason in line
    assert marks(out) == {}
