"""One run of jupyter-book. It needs its own process, since Sphinx's language is global."""

import gc
import json
import sys
from pathlib import Path

from jupyter_book.sphinx import build_sphinx


def main() -> int:
    # Sphinx loads a whole page for each link to a figure; collecting after each would be slow.
    gc.set_threshold(200_000)
    job = json.load(sys.stdin)
    source = Path(job["source"])
    status = build_sphinx(
        source,
        job["out"],
        doctreedir=job["parsed"],
        builder=job["builder"],
        path_config=source / "_config.yml",
        noconfig=True,
        confoverrides={"latex_individualpages": False, **job["config"]},
        # A page's sidebar and cross-references depend on all the others.
        force_all=True,
        quiet=True,
    )
    return 0 if status == 0 else 1


if __name__ == "__main__":
    raise SystemExit(main())
