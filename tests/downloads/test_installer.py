"""A notebook's install code with the real pip, on small wheels and without a registry."""

import shutil
import sys

import pytest

from lehrmodul import _install
from lehrmodul.course.downloads.package import installer_script
from tests.downloads.machines import Machine, serving, small_package, stamps_file, write_wheel
from tests.grading.running import require_sandbox

pytestmark = pytest.mark.slow

REPORT = "\nimport lehrmodul\nprint('using', lehrmodul.LOADED)"


class Course:
    def __init__(self, folder, address):
        self.site, self.address = folder / "www" / "course", f"{address}/course"
        self.registry = folder / "registry"
        # Were the package ever asked for by its name, this stranger's would win.
        write_wheel(self.registry, "lehrmodul", "99.0.0")
        self.machine = Machine(folder).offline(self.registry)

    def publish(self, version, requires=(), stamp="", **floors):
        shutil.rmtree(self.site, ignore_errors=True)
        wheel = small_package(self.site / "package", version, requires, stamp)
        script = installer_script(f"package/{wheel.name}", floors, stamps_file(stamp))
        if stamp:
            (self.site / "package" / "stamps.json").write_bytes(stamps_file(stamp))
        (self.site / "package" / "installer.txt").write_bytes(script)

    def install_code(self, version, lang="en", stamp=""):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(_install, "package_version", lambda: version)
            return _install.install_code(self.address, lang, "sheet", stamp)

    def run_notebook(self, version, lang="en", before="", stamp="", **options):
        code = before + self.install_code(version, lang, stamp) + REPORT
        outcome = self.machine.run(code, **options)
        return outcome.stdout + outcome.stderr.rpartition("Traceback")[2]


@pytest.fixture
def course(tmp_path):
    with serving(tmp_path / "www") as address:
        yield Course(tmp_path, address)


def test_an_earlier_notebook_installs_from_the_rebuilt_site_and_then_needs_none(course):
    course.publish("1.10.0")
    assert course.run_notebook("1.9.0").endswith("Done.\nusing 1.10.0\n")
    shutil.rmtree(course.site)
    assert course.run_notebook("1.9.0") == "using 1.10.0\n"


def test_an_old_package_gives_way_without_a_restart(course, tmp_path):
    course.machine.put(small_package(tmp_path, "1.0.0"))
    course.publish("2.0.0")
    assert course.run_notebook("2.0.0", "de").endswith("Fertig.\nusing 2.0.0\n")


@pytest.mark.parametrize("name", ["ipython", "ipykernel", "numpy", "pandas"])
def test_what_the_kernel_rests_on_stays_even_if_a_dependency_wants_it_newer(course, tmp_path, name):
    course.machine.put(write_wheel(tmp_path, name, "1.0"))
    write_wheel(course.registry, name, "2.0")
    write_wheel(course.registry, "helper", "1.0", requires=[name])
    write_wheel(course.registry, "helper", "2.0", requires=[f"{name}>=2"])
    course.publish("1.0.0", ["helper"])
    assert course.run_notebook("1.0.0").endswith("using 1.0.0\n")
    assert course.machine.versions() == {name: "1.0", "helper": "1.0", "lehrmodul": "1.0.0"}


def test_a_library_that_was_renewed_while_in_use_needs_a_restart(course, tmp_path):
    course.machine.put(write_wheel(tmp_path, "scipy", "1.0"))
    write_wheel(course.registry, "scipy", "2.0")
    course.publish("1.0.0", ["scipy>=2"])
    first_try = f"""\
import contextlib, scipy
with contextlib.suppress(Exception):
    exec({course.install_code("1.0.0")!r})
"""
    message = course.run_notebook("1.0.0", before=first_try)
    assert message.count("Installing the package") == 1
    assert "so restart the kernel" in message
    assert course.run_notebook("1.0.0") == "using 1.0.0\n"


def test_a_read_only_python_gets_what_it_lacks_in_the_home_folder(course, tmp_path):
    require_sandbox()
    machine = course.machine
    machine.put(write_wheel(tmp_path, "numpy", "1.0"))
    write_wheel(course.registry, "numpy", "2.0")
    machine.put(write_wheel(tmp_path, "early", "1.0"))
    write_wheel(course.registry, "early", "2.0")
    write_wheel(course.registry, "helper", "1.0", requires=["early"])
    write_wheel(course.registry, "helper", "2.0", requires=["early>=2"])
    course.publish("1.0.0", ["numpy", "helper"])
    read_only = ["bwrap", "--dev-bind", "/", "/", "--ro-bind", machine.prefix, machine.prefix]
    first = course.run_notebook("1.0.0", before="import early\n", within=read_only)
    assert first.endswith("Done.\nusing 1.0.0\n")
    assert course.run_notebook("1.0.0", within=read_only) == "using 1.0.0\n"
    course.publish("2.0.0", ["numpy"])
    assert course.run_notebook("2.0.0", within=read_only).endswith("Done.\nusing 2.0.0\n")
    added = sorted(path.name for path in machine.home.glob(".lehrmodul/*/*.dist-info"))
    assert added == ["helper-1.0.dist-info", "lehrmodul-2.0.0.dist-info"]


@pytest.mark.parametrize("is_read_only", [False, True], ids=["writable", "read-only"])
def test_a_package_of_the_same_version_gives_way_to_the_courses(course, tmp_path, is_read_only):
    machine, within = course.machine, []
    if is_read_only:
        require_sandbox()
        within = ["bwrap", "--dev-bind", "/", "/", "--ro-bind", machine.prefix, machine.prefix]
    machine.put(small_package(tmp_path, "1.0.0"))
    for stamp in ("first", "second"):
        course.publish("1.0.0", stamp=stamp)
        shown = course.run_notebook("1.0.0", stamp=stamp, within=within)
        assert shown.endswith(f"Done.\nusing 1.0.0 {stamp}\n")
    assert course.run_notebook("1.0.0", stamp="first", within=within) == "using 1.0.0 second\n"
    # As when a proxy still has the file of the first state.
    (course.site / "package" / "stamps.json").write_bytes(stamps_file("first"))
    assert course.run_notebook("1.0.0", stamp="first", within=within) == "using 1.0.0 second\n"


def test_a_site_that_sends_an_earlier_wheel_is_reported_and_the_notebook_goes_on(course):
    course.publish("1.0.0", stamp="second")
    small_package(course.site / "package", "1.0.0", stamp="first")
    shown = course.run_notebook("1.0.0", stamp="second")
    assert "did not send the package in its latest state" in shown
    assert shown.endswith("using 1.0.0 first\n")


def _site_is_gone(course):
    shutil.rmtree(course.site)


def _site_asks_for_a_login(course):
    (course.site / "package" / "installer.txt").write_text("<!doctype html><p>Log in</p>")


def _site_is_older(course):
    course.publish("0.9.0")


def _python_is_old(course):
    course.publish("1.0.0", Python="4.0")


def _numpy_is_old(course):
    course.machine.put(write_wheel(course.registry, "numpy", "1.9.0"))
    course.publish("1.0.0", ["numpy>=1.26"], numpy="1.26")


def _nbgrader_runs_it(course):
    course.machine.variables["NBGRADER_EXECUTION"] = "autograde"


@pytest.mark.parametrize(
    ("mishap", "lang", "words"),
    [
        (_site_is_gone, "de", "nicht von der Website des Kurses laden (HTTP Error 404"),
        (_site_asks_for_a_login, "en", "could not be fetched from the course's site"),
        (_site_is_older, "en", "needs lehrmodul 1.0.0, but the course's site offers only 0.9.0"),
        (_python_is_old, "en", f"has Python {sys.version.split()[0]}, and the course needs"),
        (_numpy_is_old, "de", "hat numpy 1.9.0, der Kurs braucht mindestens 1.26"),
        (_nbgrader_runs_it, "en", "Grading installs nothing"),
        (lambda course: course.publish("1.0.0", ["absent"]), "de", "found for absent"),
    ],
)
def test_a_failure_names_its_cause_and_installs_nothing(course, mishap, lang, words):
    course.publish("1.0.0")
    mishap(course)
    message = course.run_notebook("1.0.0", lang)
    assert words in message
    assert message.endswith(f"{course.address}/{lang}/getting-started.html#start-trouble\n")
    assert "lehrmodul" not in course.machine.versions()


def test_under_nbgrader_an_older_package_is_used_as_it_is(course, tmp_path):
    course.machine.put(small_package(tmp_path, "1.0.0"))
    course.publish("2.0.0")
    _nbgrader_runs_it(course)
    assert course.run_notebook("2.0.0") == "using 1.0.0\n"


def test_a_students_file_that_hides_the_package_is_named(course):
    course.publish("1.0.0")
    (course.machine.home / "lehrmodul.py").touch()
    assert "lehrmodul.py for the package lehrmodul. Rename" in course.run_notebook("1.0.0")
