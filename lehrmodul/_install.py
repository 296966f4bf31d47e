"""The lines with which a downloaded notebook installs the package from the course's site.

Notebooks outlive the site that they came from. So `require_version`, the installer's address and
the three names that it is given must stay as they are.
"""

import json
import os
import re

from lehrmodul._course_file import VARIABLE, active_course
from lehrmodul._language import Text
from lehrmodul._paths import CONTENT, PACKAGE, SITE_COURSE

FOLDER = "package"
# Not ".py", which some web servers would run or refuse to send.
INSTALLER = f"{FOLDER}/installer.txt"
# The stamps of the sheets that a course has changed: in `FOLDER`, and in the wheel's `SITE_COURSE`.
STAMPS = "stamps.json"

_COMMENT = Text(
    "Installiert das Paket des Kurses, falls es fehlt oder zu alt ist. Hier ist nichts zu ändern.",
    "Installs the course's package if it is missing or too old. There is nothing to change here.",
)
_UNREACHABLE = Text(
    "Das Paket ließ sich nicht von der Website des Kurses laden ({error}). Ist die Verbindung "
    "gestört, so führen Sie die Zelle später noch einmal aus. Sonst hilft im Buch die Seite "
    "„Erste Schritte“: ",
    "The package could not be fetched from the course's site ({error}). If the connection is "
    "down, run the cell again later. Otherwise see the book's page “Getting started”: ",
)


def require_version(version: str, *, sheet: str = "", stamp: str = "", site: str = "") -> None:
    """Raise `ImportError` if the package is older than ``version``, except under nbgrader.

    For a course's ``sheet``, also if the package has it with another ``stamp`` than the notebook,
    and the package on the course's ``site`` differs from it too.
    """
    if os.environ.get("NBGRADER_EXECUTION"):
        return
    if is_newer(version):
        raise ImportError(f"lehrmodul {version} is needed, but {package_version()} is installed.")
    # An instructor's own installation is not to be replaced.
    is_students = CONTENT.is_relative_to(PACKAGE) and not os.environ.get(VARIABLE)
    if is_students and (installed := installed_stamp(sheet)) != stamp:
        offered = _offered_stamp(site, sheet)
        # Out of the site's reach, any package of the course will do for the time being.
        if offered != installed and (offered is not None or not SITE_COURSE.is_dir()):
            raise ImportError(f"The course's site has another package for {sheet}.")


def installed_stamp(sheet: str) -> str:
    path = SITE_COURSE / STAMPS
    return str(json.loads(path.read_bytes()).get(sheet, "")) if path.is_file() else ""


def _offered_stamp(site: str, sheet: str) -> str | None:
    from urllib.request import urlopen  # slow to import

    try:
        with urlopen(f"{site}/{FOLDER}/{STAMPS}", timeout=10) as response:
            return str(json.load(response).get(sheet, ""))
    except Exception:  # no connection, a login page, or something else
        return None


def is_newer(version: str) -> bool:
    return _numbers(version) > _numbers(package_version())


def package_version() -> str:
    from importlib.metadata import version  # slow to import

    return version("lehrmodul")


def install_code(url: str, lang: str, sheet: str = "", stamp: str = "") -> str:
    needed = package_version()
    # Also for a sheet as shipped, which the student's package may have in a changed state.
    asks = stamp or (sheet and active_course().file)
    course = f', sheet="{sheet}", stamp="{stamp}", site="{url}"' if asks else ""
    # Early packages do not know these keywords.
    errors = "(ImportError, TypeError)" if asks else "ImportError"
    advice = f"{_UNREACHABLE(lang)}{url}/{lang}/getting-started.html#start-trouble"
    return f"""\
# {_COMMENT(lang)}
try:
    from lehrmodul import require_version
    require_version("{needed}"{course})
except {errors}:
    from urllib.request import urlopen
    try:
        installer = compile(urlopen("{url}/{INSTALLER}", timeout=30).read(), "installer", "exec")
    except Exception as error:
        raise ConnectionError(f"{advice}") from None
    exec(installer, {{"address": "{url}", "lang": "{lang}", "needed": "{needed}"}})"""


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]
