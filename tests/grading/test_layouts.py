"""Folders and zips as the platforms write them: whose file is whose?"""

import errno
import io
import sys
import unicodedata
import zipfile
from contextlib import suppress
from functools import partial
from pathlib import Path

import pytest

from lehrmodul import InputError
from lehrmodul.course.grading.intake import files
from lehrmodul.course.grading.intake.choice import choose
from lehrmodul.course.grading.intake.students import Student, ilias_member, open_intake
from lehrmodul.submission.notes import UngradableError
from lehrmodul.submission.results import Member
from tests.grading import platforms
from tests.grading.archives import write_folder, zipped
from tests.grading.platforms import TIMESTAMP, Person
from tests.grading.submissions import SHEET, Submission

ANNA = Person("Anna", "Beispiel", "abeisp", 301)
NAMESAKE = Person("Anna", "Beispiel", "abeisp2", 302)
JURGEN = Person("Jürgen", "Müßig", "jm", 303)
KAI = Person("Kai Uwe", "von Muster", "k_m", 304)
OTHER_SHEET = "03-wilks"


def owners(source, skip=None):
    with open_intake(
        source, skip=skip or source / "graded", sheet_names=["01-estimators"]
    ) as found:
        return {s.label: sorted(map(str, own)) for s, own in found.students.items()}


def owners_in_zip(tmp_path, entries, **options):
    path = tmp_path / "download.zip"
    content = entries if isinstance(entries, dict) else dict.fromkeys(entries, b"{}")
    path.write_bytes(zipped(content, **options))
    return owners(path)


@pytest.mark.parametrize(
    "pattern",
    [
        "{}_assignsubmission_file/my_sheet.ipynb",
        "{}_assignsubmission_file_/my_sheet.ipynb",
        "{}_assignsubmission_file_my_sheet.ipynb",
        "Course-Sheet 1-77/{}_assignsubmission_file/my_sheet.ipynb",
    ],
)
def test_moodle_layouts_keep_namesakes_apart(tmp_path, pattern):
    entries = [pattern.format(f"Student Same_{number}") for number in (11, 12)]
    assert owners_in_zip(tmp_path, entries) == {
        "Student Same_11": ["my_sheet.ipynb"],
        "Student Same_12": ["my_sheet.ipynb"],
    }


def test_moodle_online_text_belongs_to_the_same_student(tmp_path):
    entries = ["A B_1_assignsubmission_file/a.ipynb", "A B_1_assignsubmission_onlinetext/t.html"]
    assert owners_in_zip(tmp_path, entries) == {"A B_1": ["a.ipynb", "t.html"]}


@pytest.mark.parametrize("parent", ["Blatt 1/Abgaben", "Sheet/Submissions"])
def test_ilias_layouts(tmp_path, parent):
    entries = [
        f"{parent.split('/')[0]}/overview.xlsx",
        f"{parent}/Last_First_login1_301/a.ipynb",
        f"{parent}/Last_Other_login_2_302/",
    ]
    assert owners_in_zip(tmp_path, entries) == {
        "Last_First_login1_301": ["a.ipynb"],
        "Last_Other_login_2_302": [],
    }


def test_a_class_zipped_twice(tmp_path):
    ilias = zipped({"Last_First_login_301/a.ipynb": b"{}"})
    assert owners_in_zip(tmp_path, {"Blatt/Abgaben.zip": ilias}) == {
        "Last_First_login_301": ["a.ipynb"]
    }
    moodle = zipped({"A B_1_assignsubmission_file/a.ipynb": b"{}"})
    assert owners_in_zip(tmp_path, {"inner.zip": moodle}) == {"A B_1": ["a.ipynb"]}


@pytest.mark.parametrize(
    ("encoding", "form"), [(None, "NFC"), ("cp437", "NFC"), ("utf-8", "NFC"), ("utf-8", "NFD")]
)
def test_umlauts_in_every_zip_encoding(tmp_path, encoding, form):
    name = unicodedata.normalize(form, "Prüfling Größe_5_assignsubmission_file/Übung.ipynb")
    found = owners_in_zip(tmp_path, [name], unflagged=encoding)
    assert found == {"Prüfling Größe_5": ["Übung.ipynb"]}


def test_a_folder_zipped_on_a_mac_or_on_windows(tmp_path):
    entries = ["class/a/x.ipynb", "class\\b\\x.ipynb", "__MACOSX/class/a/._x.ipynb", ".DS_Store"]
    assert owners_in_zip(tmp_path, entries) == {"a": ["x.ipynb"], "b": ["x.ipynb"]}


def test_one_students_folder_is_not_taken_for_a_wrapper(tmp_path):
    assert list(owners_in_zip(tmp_path, ["a/01-estimators/x.ipynb"])) == ["a"]
    assert list(owners_in_zip(tmp_path, ["a/x.ipynb", "a/old/x.ipynb"])) == ["a"]


def test_plain_folder_with_loose_files_and_the_output_inside(tmp_path):
    names = ["a/deep/x.ipynb", "b.ipynb", "c/", "notes.txt", "graded/results/x.json"]
    write_folder(tmp_path, dict.fromkeys(names, b"{}"))
    assert owners(tmp_path) == {"a": ["deep/x.ipynb"], "b": ["b.ipynb"], "c": []}


def test_entries_that_lead_outside_are_never_read(tmp_path):
    path = tmp_path / "download.zip"
    names = ["../x.ipynb", "/x.ipynb", "C:\\x.ipynb", "A_1_assignsubmission_file/../../x.ipynb"]
    path.write_bytes(zipped(dict.fromkeys(names, b"{}")))
    with open_intake(path, skip=tmp_path / "graded", sheet_names=[]) as found:
        refused = [*found.strays, *(file for own in found.students.values() for file in own)]
        assert len(refused) == len(names)
        for file in refused:
            with pytest.raises(UngradableError, match="leads out of the archive"):
                file.read()


def test_links_are_not_followed(tmp_path):
    write_folder(tmp_path, {"class/a/x.ipynb": b"{}", "class/b/": b""})
    with suppress(OSError):
        (tmp_path / "class/b/x.ipynb").symlink_to(tmp_path / "class/a/x.ipynb")
    if sys.platform == "win32" and not (tmp_path / "class/b/x.ipynb").is_symlink():
        pytest.skip("on Windows, making a link needs a privilege")
    with open_intake(tmp_path / "class", skip=tmp_path / "out", sheet_names=[]) as found:
        (link,) = list(found.students.values())[1]
        with pytest.raises(UngradableError, match="is a link"):
            link.read()


@pytest.mark.parametrize(
    ("call", "name", "shown", "graded"),
    [
        ("lstat", "v1.2", "v1.2", 1),
        ("lstat", "a", "a", 0),
        ("iterdir", "v1.2", "v1.2/*", 1),
        ("iterdir", "a", "*", 0),
        ("open", "old.ipynb", "v1.2/old.ipynb", 1),
    ],
)
def test_what_the_system_refuses_costs_only_itself(
    tmp_path, monkeypatch, call, name, shown, graded
):
    names = ["a/x.ipynb", "a/v1.2/old.ipynb", "b/x.ipynb"]
    write_folder(tmp_path, dict.fromkeys(names, bytes(Submission())))
    real = getattr(Path, call)

    def refusing(path, *arguments, **options):
        if path.name == name:
            raise OSError(errno.ENAMETOOLONG, "File name too long")
        return real(path, *arguments, **options)

    monkeypatch.setattr(Path, call, refusing)
    with open_intake(tmp_path, skip=tmp_path / "out", sheet_names=[]) as found:
        chosen = {student.label: choose(own) for student, own in found.students.items()}
    assert {
        student: (len(notebooks), [note.text("en") for note in notes])
        for student, (notebooks, notes) in chosen.items()
    } == {"a": (graded, [f"{shown} cannot be read (File name too long)."]), "b": (1, [])}


def test_sizes_and_nesting_are_limited(monkeypatch):
    monkeypatch.setattr("lehrmodul.submission.files.MAX_FILE_MB", 1)
    content = zipped({"big.ipynb": b" " * 2**21})
    (big,) = files.zip_files(zipfile.ZipFile(io.BytesIO(content)), (), depth=1)
    with pytest.raises(UngradableError, match="limit of 1 MB"):
        big.read()

    for _ in range(files.MAX_ZIP_DEPTH):
        content = zipped({"again.zip": content})
    (file,) = files.zip_files(zipfile.ZipFile(io.BytesIO(content)), (), depth=1)
    with pytest.raises(UngradableError, match="too many archives"):
        while True:
            (file,) = files.inner_files(file)


@pytest.mark.parametrize(
    ("name", "message"),
    [("cut.zip", "download complete"), ("a.ipynb", "lehrmodul check"), ("none", "does not exist")],
)
def test_a_wrong_source_is_named(tmp_path, name, message):
    write_folder(tmp_path, {"cut.zip": zipped({"a/x.ipynb": b"{}"})[:40], "a.ipynb": b"{}"})
    with pytest.raises(InputError, match=message):
        owners(tmp_path / name)


def entries_of(download):
    with zipfile.ZipFile(io.BytesIO(download)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def notebook(typed_id):
    return bytes(Submission(student_id=typed_id))


def read(source):
    """Each student's files with their content, and the remarks."""
    with open_intake(source, skip=source / "graded", sheet_names=[SHEET, OTHER_SHEET]) as found:
        students = {s: {str(f): f.read() for f in own} for s, own in found.students.items()}
        return students, " ".join(remark("en") for remark in found.remarks)


def read_zip(tmp_path, download):
    content = zipped(download) if isinstance(download, dict) else download
    return read(write_folder(tmp_path, {"download.zip": content}) / "download.zip")


def person(label, platform, name, login, **facts):
    return Student(label, "", platform, (Member(name, login),), **facts)


@pytest.mark.parametrize("packing", ["zip", "unzipped", "zip in a folder", "zipped again"])
@pytest.mark.parametrize(
    ("download", "expected"),
    [
        (
            platforms.moodle,
            [Student("Anna Beispiel", "301", "moodle"), Student("Jürgen Müßig", "303", "moodle")],
        ),
        (
            platforms.ilias,
            [
                person("Beispiel_Anna_abeisp_301", "ilias", "Anna Beispiel", "ilias-301"),
                person("Müßig_Jürgen_jm_303", "ilias", "Jürgen Müßig", "ilias-303"),
            ],
        ),
        (
            partial(platforms.openolat, late=[JURGEN]),
            [
                person("Beispiel_Anna_abeisp", "openolat", "Anna Beispiel", "abeisp"),
                person("Muessig_Juergen_jm", "openolat", "Juergen Muessig", "jm", is_late=True),
            ],
        ),
        (
            partial(platforms.canvas, late=[JURGEN]),
            [
                person("beispielanna_301", "canvas", "beispielanna", "canvas-301"),
                person("müßigjürgen_303", "canvas", "müßigjürgen", "canvas-303", is_late=True),
            ],
        ),
        (
            partial(platforms.studip, folder=""),
            [person(name, "studip", name, "") for name in ("Anna Beispiel", "Jürgen Müßig")],
        ),
    ],
    ids=["moodle", "ilias", "openolat", "canvas", "studip"],
)
def test_everybody_gets_their_own_files_and_no_others(tmp_path, download, expected, packing):
    handed_in = {
        ANNA: {"a_1_2_b.ipynb": b"Anna's", "helper.py": b"a"},
        JURGEN: {"Übung.ipynb": b"Juergen's", "helper.py": b"j"},
    }
    content = download(handed_in)
    found = {
        "zip": lambda: read_zip(tmp_path, content),
        "unzipped": lambda: read(write_folder(tmp_path, entries_of(content))),
        "zip in a folder": lambda: read(write_folder(tmp_path, {"class.zip": content})),
        "zipped again": lambda: read_zip(
            tmp_path, {f"class/{name}": file for name, file in entries_of(content).items()}
        ),
    }[packing]()
    assert found == (dict(zip(expected, handed_in.values(), strict=True)), "")


@pytest.mark.parametrize("flat", [False, True])
def test_moodles_default_group_shows_that_all_are_groups(tmp_path, flat):
    groups = {("Gruppe A", 1): {"x.ipynb": b"a"}, ("Standard-Gruppe", None): {"x_2.ipynb": b"s"}}
    assert read_zip(tmp_path, platforms.moodle_groups(groups, flat))[0] == {
        Student("Gruppe A", "1", "moodle", is_group=True): {"x.ipynb": b"a"},
        Student("Standard-Gruppe", "", "moodle", is_group=True): {"x_2.ipynb": b"s"},
    }


def test_an_ilias_team_hands_in_together(tmp_path):
    teams = {
        7: {ANNA: {"x.ipynb": b"a"}, JURGEN: {"helper.py": b"j"}, KAI: {}},
        8: {NAMESAKE: {"x.ipynb": b"n"}, Person("B", "C", "d", 9): {"x.ipynb": b"b"}},
    }
    students, remarks = read_zip(tmp_path, platforms.ilias_teams(teams))
    assert [(s.label, s.is_group, [m.login for m in s.members]) for s in students] == [
        ("Team 7", True, ["ilias-301", "ilias-303", "ilias-304"]),
        ("Team 8", True, ["ilias-302", "ilias-9"]),
    ]
    assert list(students.values()) == [
        {"x.ipynb": b"a", "helper.py": b"j"},
        {"Beispiel_Anna_abeisp2_302/x.ipynb": b"n", "C_B_d_9/x.ipynb": b"b"},
    ]
    assert "who uploaded nothing" in remarks


def test_an_ilias_label_gives_its_owner():
    assert ilias_member("von_Muster_Kai_km_304") == Member("von Muster Kai km", "ilias-304")
    assert ilias_member("Anna Beispiel_7") is None


def test_openolat_takes_no_login_that_could_be_somebody_elses(tmp_path):
    people = [KAI, Person("A", "B", "a.b", 1), Person("C", "D", "ab", 2), ANNA]
    students, _ = read_zip(tmp_path, platforms.openolat({p: {} for p in people}))
    assert {student.members[0].login: own for student, own in students.items()} == {
        "openolat-von_Muster_Kai_Uwe_k_m": {},
        "openolat-B_A_ab": {},
        "openolat-D_C_ab": {},
        "abeisp": {},
    }


def test_openolat_groups_have_no_members(tmp_path):
    download = platforms.openolat_groups({("Gruppe A", 5): {"x.ipynb": b"a"}})
    assert read_zip(tmp_path, download)[0] == {
        Student("Gruppe_A_5", "", "openolat", is_group=True): {"x.ipynb": b"a"}
    }


def test_openolats_latest_revision_with_a_notebook_counts(tmp_path):
    steps = ["1_submissions/x.ipynb", "3_revisions_1/x.ipynb", "4_corrections_1/x.ipynb"]
    entries = {f"ita_1/B_A_ab/{step}": step.encode() for step in [*steps, "5_revisions_2/x.pdf"]}
    students, remarks = read_zip(tmp_path, entries)
    assert list(students.values()) == [{"x.ipynb": b"3_revisions_1/x.ipynb"}]
    assert "revision counts in place of the first submission: B_A_ab" in remarks


def test_canvas_without_names_and_without_a_file(tmp_path):
    names = ["anon_Ab3xZ_71_x.ipynb", "LATE_anon_12345_72_x.ipynb", "anon_qqqqq_text.html"]
    students, remarks = read_zip(tmp_path, dict.fromkeys(names, b"{}"))
    assert [(s.label, s.members, s.is_late, *own) for s, own in students.items()] == [
        ("anon_12345", (), True, "x.ipynb"),
        ("anon_Ab3xZ", (), False, "x.ipynb"),
        ("anon_qqqqq", (), False, "text.html"),
    ]
    assert "anonymous grading" in remarks


def test_studip_keeps_namesakes_apart_by_the_ids_in_their_notebooks(tmp_path):
    handed_in = {
        ANNA: {"x.ipynb": notebook("1")},
        NAMESAKE: {"x.ipynb": notebook("2")},
        JURGEN: {"x.ipynb": notebook("3"), "y.ipynb": notebook("3")},
        KAI: {"x.ipynb": notebook("4"), "y.ipynb": notebook("")},
    }
    students, remarks = read_zip(tmp_path, platforms.studip(handed_in, folder=""))
    assert {student.label: list(own) for student, own in students.items()} == {
        "Anna Beispiel (1)": ["x.ipynb"],
        "Anna Beispiel (2)": ["x[1].ipynb"],
        "Jürgen Müßig": ["x[2].ipynb", "y.ipynb"],
        "Kai Uwe von Muster": ["x[3].ipynb", "y[1].ipynb"],
    }
    assert "different people: Anna Beispiel (1), Anna Beispiel (2)." in remarks
    assert "one person's: Kai Uwe von Muster." in remarks


def test_studip_for_windows_spells_names_otherwise_than_its_list(tmp_path):
    handed_in = {ANNA: {"Ø.ipynb": b"a"}, JURGEN: {"Ø.ipynb": b"jj"}}
    students, remarks = read_zip(tmp_path, platforms.studip(handed_in, encoding="cp850"))
    assert {s.label: list(own.values()) for s, own in students.items()} == {
        "Anna Beispiel": [b"a"],
        "Jürgen Müßig": [b"jj"],
    }
    assert remarks == ""


def test_studip_names_what_its_list_and_its_zip_do_not_share(tmp_path):
    handed_in = {who: {"x.ipynb": b"{}"} for who in (ANNA, JURGEN, Person("", "", "deleted", 0))}
    entries = entries_of(platforms.studip(handed_in, folder=""))
    entries["y.ipynb"] = entries.pop("x[1].ipynb")
    students, remarks = read_zip(tmp_path, entries)
    assert [student.label for student in students] == ["Anna Beispiel"]
    assert "no owner: x[2].ipynb, y.ipynb." in remarks
    assert "not there: x[1].ipynb (Jürgen Müßig)." in remarks


def test_nbgrader_has_a_hand_in_for_each_sheet(tmp_path):
    entries = entries_of(platforms.nbgrader({ANNA: {"x.ipynb": b"a"}}, SHEET)) | {
        f"submitted/abeisp/{OTHER_SHEET}/x.ipynb": b"b",
        f"submitted/abeisp/{OTHER_SHEET}/timestamp.txt": b"2026-13-45 09:30",
        "submitted/jm/": b"",
    }
    expected = {
        Student("abeisp", "", "nbgrader", sheet=SHEET, timestamp=TIMESTAMP): [f"{SHEET}/x.ipynb"],
        Student("abeisp", "", "nbgrader", sheet=OTHER_SHEET): [
            f"{OTHER_SHEET}/timestamp.txt",
            f"{OTHER_SHEET}/x.ipynb",
        ],
        Student("jm", "", "nbgrader"): [],
    }
    folder = write_folder(tmp_path, entries) / "submitted"
    for students, _ in (read_zip(tmp_path, entries), read(folder)):
        assert {student: sorted(own) for student, own in students.items()} == expected
    write_folder(folder, {"jm/x.ipynb": b"j"})
    assert list(read(folder)[0]) == [Student("abeisp"), Student("jm")]


@pytest.mark.parametrize(
    "names",
    [
        ["anna_2026_11_x.ipynb", "bob_2026_12_x.ipynb"],
        ["anna_4711_1_a.ipynb", "bob_4712_1_b.ipynb"],
        ["Anna_4711_1_x.ipynb", "Bob_4712_2_x.ipynb"],
        ["anna_4711_1_x.ipynb", "bob.ipynb"],
        ["anna/anna_4711_1_x.ipynb", "bob/bob_4712_2_x.ipynb"],
        ["a_b_c/1_task/x.ipynb", "d_e_f/1_task/x.ipynb"],
        ["a_assignsubmission_file/x.ipynb", "b_assignsubmission_file/x.ipynb"],
        ["anna.ipynb", "anna (1).ipynb"],
    ],
)
def test_names_that_only_resemble_a_platforms_stay_plain(tmp_path, names):
    students, _ = read_zip(tmp_path, dict.fromkeys(names, b"{}"))
    assert set(students) == {Student(n.split("/")[0].removesuffix(".ipynb")) for n in names}


def test_a_platforms_layout_in_a_students_files_is_theirs(tmp_path):
    material = entries_of(platforms.studip({KAI: {"x.ipynb": b"blank"}}, folder=""))
    own = material | {"x.ipynb": b"solved by Anna"}
    assert list(read_zip(tmp_path, {"anna.zip": zipped(own), "b.zip": b""})[0]) == [
        Student("anna"),
        Student("b"),
    ]
    own |= entries_of(platforms.ilias_teams({1: {KAI: {"y.ipynb": b""}}}))
    students, remarks = read_zip(tmp_path, platforms.moodle({ANNA: own}))
    assert ([student.label for student in students], remarks) == (["Anna Beispiel_301"], "")


def test_what_may_be_work_is_not_dropped_in_silence(tmp_path):
    names = ["a/x.ipynb", "b.ipynb.txt", "c.pdf", "worksheet.csv"]
    _, remarks = read_zip(tmp_path, dict.fromkeys(names, b"{}"))
    assert remarks.endswith("no submission: b.ipynb.txt, c.pdf.")


LIST = "Name;Größe;Vorname;Nachname;Downloads;Datum;Pfad\nx;2;A;B;0;;x.ipynb\n"


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        (["H/x.ipynb", "H/x[1].ipynb"], r"numbered \(x.ipynb, x\[1\].ipynb\), but not archive_"),
        ([f"{SHEET}.ipynb", f"{SHEET} (1).ipynb"], "named after a sheet"),
        (["A_1_assignsubmission_file/x", "Abgaben/L_F_l_2/x"], "layouts of Moodle .* and ILIAS"),
        (["A_B_1/2_submissions/x.ipynb"], "people or groups: A_B_1"),
        (["source/s/x.ipynb", "submitted/a/s/x.ipynb"], "Grade its folder submitted"),
        ({"x.ipynb": "", "archive_filelist.csv": "a;b"}, "lacks the columns"),
        ({"y.ipynb": "", "archive_filelist.csv": LIST}, "owner of none of these: y.ipynb"),
        ({"archive_filelist.csv": LIST + "x;2;C;D;0;;x.ipynb"}, "line 3: 'x.ipynb' has a second"),
        ({"archive_filelist.csv": LIST + "y;2;C"}, "line 3: the cells do not fit"),
    ],
)
def test_a_layout_that_cannot_be_attributed_is_refused(tmp_path, entries, message):
    texts = entries if isinstance(entries, dict) else dict.fromkeys(entries, "{}")
    with pytest.raises(InputError, match=message):
        read_zip(tmp_path, {name: text.encode() for name, text in texts.items()})


def test_a_folder_of_many_people_is_not_one_student(tmp_path):
    notebooks = {f"{name}.ipynb": notebook(name) for name in "ab"}
    unzipped = {f"class/{name}": content for name, content in notebooks.items()}
    for place, entries in (("folder", unzipped), ("zip", {"class.zip": zipped(notebooks)})):
        with pytest.raises(InputError, match=r"class would be one student.*ids \(a, b\)"):
            read(write_folder(tmp_path / place, entries))
    # Among classmates, it is somebody who also handed in a friend's notebook.
    assert len(read(write_folder(tmp_path / "folder", {"c.ipynb": b"{}"}))[0]) == 2
