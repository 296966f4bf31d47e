"""``solutions/`` as a package, so that a sheet's modules can import each other."""

import importlib
import os
import sys
from pathlib import Path

from lehrmodul._paths import SOLUTIONS

__path__ = [str(SOLUTIONS)]


def include(own: Path) -> None:
    """Let a course's own folder add to the package, in place of any earlier course's."""
    for name, module in list(sys.modules.items()):
        is_ours = name.startswith(f"{__name__}.")
        if is_ours and not (module.__file__ or "").startswith(f"{SOLUTIONS}{os.sep}"):
            del sys.modules[name]
    __path__[1:] = [str(own)]
    importlib.invalidate_caches()
