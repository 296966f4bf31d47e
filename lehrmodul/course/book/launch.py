"""Links that open a notebook on a JupyterHub, on Binder or in Colab.

All three fetch it from a git repository, which must therefore hold the built site.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, urlencode, urlsplit

from lehrmodul._course_file import FILE_NAME, NO_COURSE, Course, nearest
from lehrmodul._errors import InputError
from lehrmodul.course.sources import config_fault

_SERVICES = ("jupyterhub_url", "binderhub_url", "colab_url")
_KEYS = {
    "launch_buttons": (*_SERVICES, "notebook_interface"),
    "repository": ("url", "branch", "path_to_book"),
}
_INTERFACES = {"jupyterlab": "lab/tree", "classic": "tree"}
# Binder's own default is older than the course allows.
_BINDER_PYTHON = "3.13"


@dataclass(frozen=True)
class Launch:
    """The fields are named as Jupyter Book names the keys; ``url`` is the repository's."""

    jupyterhub_url: str = ""
    binderhub_url: str = ""
    colab_url: str = ""
    notebook_interface: str = "jupyterlab"
    url: str = ""
    branch: str = ""
    path_to_book: str = ""

    def links(self, notebook: str) -> dict[str, str]:
        """By the service's name, for a notebook's path within the site."""
        path, view = self._in_repository(notebook), _INTERFACES[self.notebook_interface]
        links = {}
        if self.jupyterhub_url:
            folder = self.url.rpartition("/")[2].removesuffix(".git")
            query = {
                "repo": self.url,
                "branch": self.branch,
                "targetPath": folder,
                "urlpath": f"{view}/{folder}/{path}",
            }
            # As copied from a browser, the address may end in one of the hub's pages.
            hub = re.sub(r"(?<!/)/hub(/login|/home)?$", "", self.jupyterhub_url)
            links["JupyterHub"] = f"{hub}/hub/user-redirect/git-pull?{urlencode(query)}"
        if self.binderhub_url:
            source = f"gh/{self.on_github}" if self.on_github else f"git/{quote(self.url, safe='')}"
            branch, query = quote(self.branch, safe=""), {"urlpath": f"{view}/{path}"}
            links["Binder"] = f"{self.binderhub_url}/v2/{source}/{branch}?{urlencode(query)}"
        if self.colab_url:
            file = quote(f"{self.on_github}/blob/{self.branch}/{path}")
            links["Colab"] = f"{self.colab_url}/github/{file}"
        return links

    def files(self, wheel: str) -> dict[str, bytes]:
        """What the services need in the repository beside the notebooks."""
        if not self.binderhub_url:
            return {}
        return {
            "binder/runtime.txt": f"python-{_BINDER_PYTHON}\n".encode(),
            "binder/requirements.txt": f"./{self._in_repository(wheel)}\n".encode(),
        }

    @property
    def on_github(self) -> str | None:
        """The repository as "owner/name", if GitHub has it."""
        parts = urlsplit(self.url)
        name = parts.path.strip("/").removesuffix(".git")
        is_there = parts.hostname in ("github.com", "www.github.com") and name.count("/") == 1
        return name if is_there else None

    def _in_repository(self, path: str) -> str:
        return f"{self.path_to_book}/{path}".removeprefix("./").lstrip("/")


def read_launch(config: dict[str, Any], course: Course = NO_COURSE) -> Launch:
    """From ``_config.yml`` and, key by key above it, the course. A dead button is refused."""
    values: dict[str, str] = {}
    for section, keys in _KEYS.items():
        given = config.get(section) or {}
        if not isinstance(given, dict):
            raise config_fault(section, f"It takes the keys {', '.join(keys)}.")
        filled = {str(key): str(value) for key, value in given.items() if value}
        values |= _checked(section, filled, config_fault)
    own = course_settings(course)
    launch = Launch(**values | own)
    fault = course.fault if own else config_fault
    if any(getattr(launch, service) for service in _SERVICES):
        for key in (key for key in ("url", "branch") if not getattr(launch, key)):
            raise fault(f"repository.{key}", "Launch buttons need it, to find the site you pushed.")
    if launch.colab_url and not launch.on_github:
        raise fault("repository.url", "Colab needs one like https://github.com/OWNER/NAME.")
    return launch


def course_settings(course: Course) -> dict[str, str]:
    """The fields of `Launch` that the course sets. An empty address takes its button away."""
    buttons = _checked("launch_buttons", course.launch_buttons, course.fault)
    return buttons | _checked("repository", course.repository, course.fault)


def _checked(
    section: str, table: dict[str, Any], fault: Callable[[str, str], InputError]
) -> dict[str, str]:
    values = {}
    for key, given in table.items():
        place = f"{section}.{key}"
        if key not in _KEYS[section]:
            homes = [f"It belongs below [{name}]." for name, keys in _KEYS.items() if key in keys]
            if not homes and key in vars(NO_COURSE):
                homes = [f"In {FILE_NAME}, it must stand above the first line in [brackets]."]
            advice = homes[0] if homes else nearest(key, _KEYS[section])
            raise fault(place, f"There is no such key here. {advice}")
        if not isinstance(given, str):
            raise fault(place, f"Expected text in quotation marks, not {given!r}.")
        value = values[key] = given.strip().strip("/")
        if key.endswith("url") and value and not _is_web_address(value):
            raise fault(place, "It must begin with https:// or http://.")
        if key == "notebook_interface" and value not in _INTERFACES:
            raise fault(place, f"There is no interface {value!r}. {nearest(value, _INTERFACES)}")
    return values


def _is_web_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
    except ValueError:
        return False
    return parts.scheme in ("http", "https") and bool(parts.netloc)
