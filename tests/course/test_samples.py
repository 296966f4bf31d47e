"""``lehrmodul samples`` finds each slip in a course's own sheet, and says where it is."""

import pytest

from lehrmodul.cli import main
from lehrmodul.course.samples import texts
from lehrmodul.course.solved.faults import time_limit
from lehrmodul.tasks.catalogue import load_sheet
from lehrmodul.tasks.model import Case, FunctionTask
from tests.course.own_sheet import NAME, write_own_course

DATA = 'sums = sheet.data("sums")["sum"]'
REFERENCE = "reference=lambda between, within: between / (between + within)"
BEGIN = "    ### BEGIN SOLUTION\n"


def samples(folder, capsys, *edits, options=("--seeds", "1")):
    status = main(["samples", "--course", str(write_own_course(folder, *edits)), *options])
    captured = capsys.readouterr()
    return status, captured.out + captured.err


def test_a_sound_draft_passes_and_is_told_what_it_lacks(tmp_path, capsys):
    unlisted = ("course.toml", f"{NAME}]\npoints = {{ share = 5 }}", "01-estimators]")
    status, output = samples(tmp_path, capsys, unlisted, options=())
    assert status == 0
    assert output.splitlines() == [
        f"{NAME} (draft: course.toml does not list it)",
        "  ok      share: model solution, blank, 1 right answer, 1 mistake, hints",
        "  ok      own_share: model solution, blank",
        "          It has no sample answers. Add task.right and task.mistake to own_share.py.",
        "  ok      no_effect: key (b), 1 wrong option, blank",
        "  ok      half: value 0.5, blank",
        "  ok      in_words: marked by hand, so nothing to run",
        "",
        "5 passed and 0 failed, on 3 seeds.",
    ]


@pytest.mark.parametrize(
    ("file", "old", "new", "line"),
    [
        ("share.py", REFERENCE, f"{REFERENCE} * total", "share.py, line 7: no expected result"),
        ("share.py", '"share"),)', '"share"), Output("p"))', "2 outputs, but the reference"),
        ("share.py", '"share"),)', '"share"))', "A single one needs that comma"),
        ("share.py", '"share")', '"share", atol=2)', "so wide that 0 counts as right"),
        ("share.py", "1, 9, 2", "1, 9, 3", "must draw a tuple of the function's arguments"),
        ("share.py", "1 - within", "within", "share.py, line 9: right answer 1 scores 0, not 1"),
        ("share.py", "1 - within", "exit() - within", "line 9: right answer 1 fails"),
        ("share.py", 'W.")', 'W.", score=0.5)', "by-within scores 0, but declares score=0.5"),
        ("share.py", "between / within)", "between / (within + between))", "earns full marks"),
        ("share.py", "between / within)", "0)", "line 10: mistake by-within is taken for constant"),
        ("share.py", "effect-size", "effectsize", "Did you mean pillai-effect-size?"),
        ("share.py", "task.right", "task.rihgt", "share.py, line 9: AttributeError"),
        ("sheet.md", BEGIN, f"    return between / (between + within)\n{BEGIN}", "blank scores 1"),
        ("sheet.md", "    ### END SOLUTION\n", "", "markers do not pair up"),
        ("sheet.md", DATA, f"{DATA}\nshare(1, 2)", "stops the blank sheet"),
        ("sheet.md", "own_share = ", "mine = ", "does not assign own_share"),
        ("sheet.md", "effect-size)", "effectsize)", "sheet.md: the link to section:pillai-effects"),
        ("sheet.md", "### Ihr", "![](plot.png)\n\n### Ihr", "plot.png leads nowhere"),
        ("sheet.md", "### Ihr", "```{task} half\nhalf = 2\n```\n### Ihr", "of half scores 0"),
        ("hints.toml", "part = 1", "piece = 1", "hints.toml, share, <<part / 4>>: name 'part'"),
        ("hints.toml", "4>>", "4>", "is not closed"),
        ("questions.toml", "= 0.01", "= -0.01", "half: the tolerance is negative"),
    ],
)
def test_a_slip_is_named_with_its_file(tmp_path, capsys, file, old, new, line):
    status, output = samples(tmp_path, capsys, (file, old, new))
    assert status == 1
    assert [one for one in output.splitlines() if line in one and f"{NAME}/{file}" in one], output


def test_a_model_solution_is_tried_with_other_ids(tmp_path, capsys):
    lucky = ("sheet.md", "share(*sums) > 0.9", 'student_id != "0"')
    status, output = samples(tmp_path, capsys, lucky, options=("--seeds", "2"))
    assert status == 1
    assert "Its large is True, where False is expected. (With the id 'student 1'.)" in output


def test_a_task_that_is_left_out_is_tried_too(tmp_path, capsys):
    without = ("course.toml", "points =", 'without = ["own_share"]\npoints =')
    status, output = samples(tmp_path, capsys, without, ("sheet.md", "> 0.9", "< 0.9"))
    assert status == 1
    assert "FAILED  own_share (left out in course.toml)" in output


def test_a_wrong_name_gets_the_nearest(tmp_path, capsys):
    status, output = samples(tmp_path, capsys, options=["20-shares"])
    assert (status, output.split(". ")[-1]) == (1, f"Did you mean {NAME}?\n")


@pytest.mark.parametrize(("languages", "count"), [(["de"], 0), (["de", "en"], 2)])
def test_two_languages_need_both_in_explanations_and_labels(languages, count):
    task = FunctionTask(name="share", outputs=(), reference=abs, cases=(Case("beliebig", tuple),))
    task.mistake("half", de="Nur deutsch.")(abs)
    task.mistake("whole", de="Deutsch.", en="English.")(abs)
    faults = list(texts.wording_faults(load_sheet("03-wilks"), task, languages))
    assert sum("lacks a language" in fault for fault in faults) == len(faults) == count


def test_an_endless_loop_is_ended():
    with pytest.raises(TimeoutError, match="still running"), time_limit(0.05):
        for _ in range(10**9):
            pass
