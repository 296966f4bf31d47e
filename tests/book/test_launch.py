"""The launch buttons' addresses, in the forms that nbgitpuller, BinderHub and Colab document."""

import re

import pytest

from lehrmodul._course_file import active_course
from lehrmodul._errors import InputError
from lehrmodul.course.book.launch import read_launch
from lehrmodul.course.book.settings import read_settings
from lehrmodul.course.validation import validate
from tests.book.sources import ROOT
from tests.course.example import course_of

HUB = {"jupyterhub_url": "https://hub.example.org/jupyter/hub/login/"}
BINDER = {"binderhub_url": "https://mybinder.org"}
COLAB = {"colab_url": "https://colab.research.google.com"}
GITHUB = {"url": "https://github.com/uni/kurs.git", "branch": "gh-pages"}
GITLAB = {
    "url": "https://git.example.org/a/b/kurs/",
    "branch": "ws/26",
    "path_to_book": "./public/",
}


def launch(buttons, repository):
    return read_launch({"launch_buttons": buttons, "repository": repository})


def test_a_repository_on_github():
    assert launch(HUB | BINDER | COLAB, GITHUB).links("de/sheets/a.ipynb") == {
        "JupyterHub": "https://hub.example.org/jupyter/hub/user-redirect/git-pull"
        "?repo=https%3A%2F%2Fgithub.com%2Funi%2Fkurs.git&branch=gh-pages&targetPath=kurs"
        "&urlpath=lab%2Ftree%2Fkurs%2Fde%2Fsheets%2Fa.ipynb",
        "Binder": "https://mybinder.org/v2/gh/uni/kurs/gh-pages"
        "?urlpath=lab%2Ftree%2Fde%2Fsheets%2Fa.ipynb",
        "Colab": "https://colab.research.google.com/github/uni/kurs/blob/gh-pages/de/sheets/a.ipynb",
    }


def test_a_folder_in_a_repository_elsewhere():
    settings = launch(BINDER | {"notebook_interface": "classic"}, GITLAB)
    assert settings.links("a.ipynb") == {
        "Binder": "https://mybinder.org/v2/git/https%3A%2F%2Fgit.example.org%2Fa%2Fb%2Fkurs/ws%2F26"
        "?urlpath=tree%2Fpublic%2Fa.ipynb"
    }
    assert settings.files("package/a.whl")["binder/requirements.txt"] == b"./public/package/a.whl\n"


def test_the_shipped_settings_give_no_button():
    settings = read_launch(read_settings(ROOT / "_config.yml", "de"))
    assert (settings.links("a.ipynb"), settings.files("a.whl")) == ({}, {})


@pytest.mark.parametrize(
    ("buttons", "repository", "cause"),
    [
        (HUB, None, "_config.yml, repository.url: Launch buttons need it"),
        (COLAB, GITLAB, "repository.url: Colab needs one like"),
        (COLAB, GITHUB | {"url": "https://github.com/uni/kurs/tree/main"}, "Colab needs"),
        (HUB, GITHUB | {"url": "git@github.com:uni/kurs.git"}, "repository.url: It must begin"),
        ({"jupyterhub_url": "javascript:alert(1)"}, GITHUB, "jupyterhub_url: It must begin"),
        ({"binder_url": "https://mybinder.org"}, GITHUB, "Did you mean binderhub_url?"),
        ({"thebe": True}, GITHUB, "launch_buttons.thebe: There is no such key"),
        ({"notebook_interface": "lab"}, GITHUB, "There are: jupyterlab, classic"),
        (["colab"], GITHUB, "launch_buttons: It takes the keys"),
    ],
)
def test_a_setting_that_would_give_a_dead_button_is_refused(buttons, repository, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        launch(buttons, repository)


def test_the_course_wins_key_by_key(tmp_path):
    config = {"launch_buttons": HUB | COLAB, "repository": GITHUB}
    with course_of(tmp_path, "launch_buttons.jupyterhub_url = ''\nrepository.branch = 'ws'"):
        assert read_launch(config, active_course()).links("a.ipynb") == {
            "Colab": "https://colab.research.google.com/github/uni/kurs/blob/ws/a.ipynb"
        }


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("launch_buttons.colab = ''", "launch_buttons.colab: .* Did you mean colab_url"),
        ("launch_buttons.branch = 'a'", r"launch_buttons.branch: .* below \[repository\]"),
        ("repository.title = 'a'", "repository.title: .* above the first line"),
        ("repository.branch = 26", "repository.branch: Expected text"),
        ("launch_buttons.binderhub_url = 'https://mybinder.org'", "repository.url: Launch buttons"),
    ],
)
def test_every_command_finds_a_mistake_in_the_courses_settings(tmp_path, setting, message):
    with course_of(tmp_path, setting), pytest.raises(InputError, match=f"^course.toml, {message}"):
        validate(active_course())
