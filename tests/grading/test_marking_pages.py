"""The marking pages in Chromium, opened as files. The answers are model-written."""

import pytest

from tests.browser.conftest import browser, chromium
from tests.browser.reader import Reader
from tests.grading import stored
from tests.grading.running import grades, tasks
from tests.grading.submissions import WRITTEN
from tests.grading.tutors import export, graded, handed_in, mark, marks, record, set_mark

__all__ = ["browser", "chromium"]

NAMES = ("Anna", "Ben", "Cara", "Dan")
HARMFUL = '</script><img src="picture.png" onerror="window.ran = 1"> ![](picture.png) $\\Lambda$'


class Tutor(Reader):
    def __init__(self, context, folder):
        super().__init__(context.new_page(), (folder / "pages").as_uri())
        self.folder, self.saved = folder, 0
        self.page.on("filechooser", lambda _: None)  # listening takes a moment to begin
        self.page.set_viewport_size({"width": 1280, "height": 640})

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def text(self, id):
        return self.page.inner_text(f"#{id}")

    def author(self):
        return self.text("content").split()[0]

    def save(self):
        with self.page.expect_download() as download:
            self.press("s")
        self.saved += 1
        download.value.save_as(path := self.folder / f"saved-{self.saved}.json")
        return path

    def load(self, path):
        with self.page.expect_file_chooser() as chooser:
            self.press("l")
        chooser.value.set_files(path)
        self.page.wait_for_selector("#message:not(:empty)")
        return self.text("message")


@pytest.fixture
def tutor(browser, tmp_path):
    with browser.new_context() as context:
        yield (tutor := Tutor(context, tmp_path))
        assert tutor.problems == []


@pytest.fixture
def out(tmp_path):
    return graded(tmp_path, [handed_in(name, f"{name} {HARMFUL}") for name in NAMES])


def test_the_keyboard_alone_marks_and_revises_across_a_reload(tutor, out):
    page, order = tutor.page, []
    page.goto(export(out)[0].path.as_uri())
    assert 'onerror="window.ran = 1"' in tutor.text("content")
    assert page.locator("#content math").count() == 1 and page.locator("img").count() == 0

    order.append(tutor.author())
    tutor.press("1", "2", "3", "2", "c")
    page.keyboard.type("Say 1 more.")
    tutor.press("Escape", "m", "Enter")
    order.append(tutor.author())
    for refused in ("15", "1x", "-1"):
        tutor.press("p", *refused, "Enter")
        assert tutor.text("refusal").startswith("Not accepted")
        assert (tutor.author(), tutor.text("state")) == (order[1], "Not marked")
        tutor.press("Escape")
    tutor.press("p", *"2.5", "Escape")
    assert tutor.text("state") == "Points: 2.5 of 3"
    tutor.press(*"1,5", "Enter")
    order.append(tutor.author())
    tutor.press("0", "r", "1", "+", "Control+z")

    page.reload()
    assert (tutor.author(), tutor.text("state")) == (order[2], "Points: 0 of 3")
    assert tutor.text("progress") == "3 of 4 marked"
    assert mark(out, "--import", tutor.save()) == 0
    assert marks(out) == {
        order[0]: (2, "Say 1 more.", [True, False, True]),
        order[1]: (1.5, "", None),
        order[2]: (0, "Say 1 more.", [False, False, False]),
    }
    tutor.press("+", "ArrowLeft", "Delete")
    assert mark(out, "--import", tutor.save()) == 0
    assert marks(out)[order[2]] == (3, "Say 1 more.", [True, True, True])
    assert order[1] not in marks(out)


def test_a_later_export_keeps_work_but_does_not_put_it_on_what_changed(tutor, out, capsys):
    address, order = export(out)[0].path.as_uri(), []
    tutor.page.goto(address)
    for _ in range(3):
        order.append(tutor.author())
        tutor.press("+", "Enter")
    early = tutor.save()
    tutor.press("ArrowLeft", "3")  # not saved
    kept, marked, rewritten = order
    set_mark(out, marked, 1)
    set_mark(out, rewritten, 0.5)
    record(out, [handed_in(rewritten, f"{rewritten} thinks otherwise.")])

    export(out)
    tutor.page.evaluate("sessionStorage.clear()")
    tutor.page.reload()
    assert tutor.author() == rewritten
    assert tutor.text("state") == "To be looked at again · Points: 0.5 of 3"
    assert "Points: 2 of 3" in tutor.text("other-work")
    assert tutor.text("stranded").endswith("answer 1.")
    tutor.press("=")
    assert tutor.text("progress") == "3 of 4 marked"
    later = tutor.save()

    capsys.readouterr()
    assert mark(out, "--import", early) == 1
    conflict, changed = capsys.readouterr().out.split("The answer or the student's id has changed")
    assert f"{marked} (answer" in conflict and f"{rewritten} (answer" in changed
    assert "changed after it was marked" in grades(out)[rewritten]["reason"]
    assert mark(out, "--import", later) == 0
    assert "changed after it was marked" not in grades(out)[rewritten]["reason"]
    assert {who: own[0] for who, own in marks(out).items()} == {kept: 3, marked: 1, rewritten: 0.5}


def test_without_storage_the_page_says_so_and_a_file_brings_the_work_back(tutor, out):
    page = tutor.page
    page.add_init_script("Storage.prototype.setItem = () => { throw new Error('refused'); }")
    page.goto(export(out)[0].path.as_uri())
    assert page.is_visible("#no-storage")
    tutor.press("1", "Enter", "+")
    saved = tutor.save()
    page.reload()
    assert tutor.text("progress") == "0 of 4 marked"
    tutor.press("0")
    assert "contradict this page: answer 1." in tutor.load(saved)
    assert (tutor.text("progress"), tutor.text("state")) == ("2 of 4 marked", "Points: 0 of 3")
    saved.write_bytes(saved.read_bytes()[:-9])
    assert tutor.load(saved).startswith("Nothing loaded")


def test_a_folder_of_the_released_format_gives_an_accessible_page(tutor, tmp_path):
    out = stored.unpack(1, tmp_path) / "graded"
    page = tutor.page
    page.goto(export(out)[0].path.as_uri())
    assert "✓ Im Notebook richtig" in tutor.text("content")
    tutor.press("ArrowRight")
    assert page.input_value("#points") == "1,5"
    assert page.input_value("#comment") == stored.COMMENT
    tutor.press("m", "a")
    assert tutor.serious_findings() == []
    page.emulate_media(color_scheme="dark")
    tutor.press("Enter", "p", "x")
    assert tutor.serious_findings() == []

    tutor.press("Escape")
    page.click("#text-1")
    page.click("#line-3")
    assert mark(out, "--import", tutor.save()) == 0
    assert tasks(out, stored.UNMARKED)[WRITTEN]["score"] == "2"
    assert tasks(out, stored.MARKED)[WRITTEN]["score"] == "1.5"
