"""MathJax from the site itself, cut down to the files that its pages load."""

import shutil
from importlib.metadata import distribution
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config

# This bundle holds every TeX extension, so that it never fetches one.
_SCRIPT = "tex-chtml-full.js"
_FONTS = "output/chtml/fonts/woff-v2"


def _configure(app: Sphinx, config: Config) -> None:
    config.mathjax_path = f"mathjax/{_SCRIPT}"
    config.mathjax3_config = {
        # The menu is English only and would load further files.
        "options": {"enableMenu": False},
        # Left in, these would show a faulty formula as text, where no test would notice it.
        "tex": {"packages": {"[-]": ["noundefined", "noerrors"]}},
    }


def _copy(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    package = distribution("sphinx-mathjax-offline")
    source = Path(str(package.locate_file("sphinx-mathjax-offline/static/mathjax")))
    target = Path(app.outdir, "_static", "mathjax")
    (target / _FONTS).mkdir(parents=True, exist_ok=True)
    for file in (source / _SCRIPT, *(source / _FONTS).iterdir()):
        shutil.copyfile(file, target / file.relative_to(source))


def setup(app: Sphinx) -> None:
    app.setup_extension("sphinx.ext.mathjax")
    app.connect("config-inited", _configure)
    app.connect("build-finished", _copy)
