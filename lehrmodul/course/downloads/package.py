"""The installed package as a wheel again, with its installer. That needs no checkout or network."""

import base64
import hashlib
import tomllib
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement

from lehrmodul._errors import SetupError
from lehrmodul._install import FOLDER, INSTALLER, STAMPS, package_version
from lehrmodul._paths import CONTENT, PACKAGE, SITE_COURSE
from lehrmodul.course.downloads import installer
from lehrmodul.course.downloads.archive import zipped
from lehrmodul.course.downloads.course_part import course_part

_CONTENT = ("_config.yml", "_toc.yml", "book", "solutions")
# Whatever else lies in a checkout, such as a solved notebook, is not published.
_CONTENT_KINDS = {".md", ".toml", ".py", ".yml", ".bib", ".tex", ".html", ".css", ".js", ".svg"}
_PACKAGE_KINDS = _CONTENT_KINDS | {".pyi", ".typed", ".csv", ".j2", ".bat"}
_COURSE = f"{SITE_COURSE.relative_to(PACKAGE.parent).as_posix()}/"
_WHEEL = b"Wheel-Version: 1.0\nGenerator: lehrmodul\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def wheel_path() -> str:
    """Within the site."""
    return f"{FOLDER}/lehrmodul-{package_version()}-py3-none-any.whl"


def package_files() -> dict[str, bytes]:
    installed = distribution("lehrmodul")
    _refuse_stale_metadata(installed)
    course = course_part()
    stamps = course.get(STAMPS, b"")
    script = installer_script(wheel_path(), _floors(installed), stamps)
    files = {wheel_path(): _wheel(installed, course), INSTALLER: script}
    return files | ({f"{FOLDER}/{STAMPS}": stamps} if course else {})


def installer_script(wheel: str, floors: dict[str, str], stamps: bytes = b"") -> bytes:
    source = Path(installer.__file__).read_text(encoding="utf-8")
    call = f"install(address, lang, needed, {wheel!r}, {floors!r}, {stamps!r})"
    return f"{source}\n\n{call}\n".encode()


def _refuse_stale_metadata(installed: Distribution) -> None:
    """Under its old number, a new version would never reach those who have the old one."""
    project = CONTENT / "pyproject.toml"
    if project.is_file():
        version = tomllib.loads(project.read_text(encoding="utf-8"))["project"]["version"]
        if version != installed.version:
            raise SetupError(
                f"{project} has version {version}, but was installed as {installed.version}. "
                'In its folder, run: pip install --editable ".[course]"'
            )


def _floors(installed: Distribution) -> dict[str, str]:
    python = Requirement(f"Python{installed.metadata['Requires-Python']}")
    kept = (one for one in map(Requirement, installed.requires or ()) if one.name in installer.KEPT)
    return {
        one.name: bound.version
        for one in (python, *kept)
        for bound in one.specifier
        if bound.operator == ">=" and not one.marker
    }


def _wheel(installed: Distribution, course: dict[str, bytes]) -> bytes:
    files = _read(PACKAGE, PACKAGE.parent, "", _PACKAGE_KINDS)
    # This package may itself be from the site of some course.
    files = {name: content for name, content in files.items() if not name.startswith(_COURSE)}
    files |= {_COURSE + name: content for name, content in course.items()}
    if not CONTENT.is_relative_to(PACKAGE):
        for name in _CONTENT:
            files |= _read(CONTENT / name, CONTENT, "lehrmodul/_sources/", _CONTENT_KINDS)
    files = dict(sorted(files.items()))
    info = f"lehrmodul-{installed.version}.dist-info"
    licences = [f"licenses/{name}" for name in installed.metadata.get_all("License-File", [])]
    for name in ("METADATA", "entry_points.txt", *licences):
        files[f"{info}/{name}"] = (installed.read_text(name) or "").encode()
    files[f"{info}/WHEEL"] = _WHEEL
    record = [f'"{name}",sha256={_digest(data)},{len(data)}\n' for name, data in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    return zipped(files)


def _read(path: Path, base: Path, prefix: str, kinds: set[str]) -> dict[str, bytes]:
    names = (file.relative_to(base) for file in (path, *path.rglob("*")) if file.is_file())
    return {
        prefix + name.as_posix(): (base / name).read_bytes()
        for name in names
        if name.suffix in kinds and not any(part.startswith(".") for part in name.parts)
    }


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
