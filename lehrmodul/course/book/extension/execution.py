"""Run the pages' code and store the results where MyST-NB looks for them.

Left to itself, MyST-NB starts a kernel for each page, and importing SciPy, pandas and Matplotlib
that often takes longer than all the book's calculations.
"""

import os
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from typing import Any

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn, JupyterCacheAbstract
from jupyter_core.utils import ensure_event_loop
from myst_nb.core.read import create_nb_reader
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook
from sphinx.application import Sphinx
from sphinx.errors import SphinxError

from lehrmodul._course_file import NO_COURSE, course_variable, using_course
from lehrmodul.course.book.edition import PAGE_DONE

# A page sees no name and no file of the pages before it.
# Matplotlib's first import may report on stderr that it is listing the fonts.
_FRESH_START = """\
%reset -f
%xmode Plain
__import__("matplotlib.font_manager")
__import__("os").chdir({folder!r})"""


class _CodeFailed(SphinxError):
    category = "A page's code failed"


def _execute(app: Sphinx, env: Any, pages: list[str]) -> None:
    results = get_cache(env.mystnb_config.execution_cache_path)
    pending = dict(_without_results(env, pages, results))
    if not pending:
        return
    failures = []
    timeout = env.mystnb_config.execution_timeout
    # Windows' usual loop makes pyzmq warn, and a warning fails the build.
    ensure_event_loop(prefer_selector_loop=True)
    client = NotebookClient(new_notebook(), timeout=timeout, record_timing=False)
    # Windows cannot delete a folder in which a dying kernel still stands.
    folder = TemporaryDirectory(ignore_cleanup_errors=True)
    # All courses share the results, so the code must see none of them.
    with using_course(NO_COURSE):
        variables = os.environ | course_variable()
    with folder as scratch, client.setup_kernel(cwd=scratch, env=variables):
        for path, notebook in pending.items():
            start = new_code_cell(_FRESH_START.format(folder=mkdtemp(dir=scratch)))
            try:
                _run(client, new_notebook(cells=[start]))
                _run(client, notebook)
            except CellExecutionError:
                if not _complaint(path, notebook):
                    raise
            except (CellTimeoutError, DeadKernelError) as error:
                failures.append(f"{path}: {error}")
                break
            # A warning is not stored either, since its cause may have passed by the next build.
            if complaint := _complaint(path, notebook):
                failures.append(complaint)
            else:
                bundle = CacheBundleIn(notebook, path)
                results.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
            print(PAGE_DONE, flush=True)
    if failures:
        raise _CodeFailed("\n".join(failures))


def _run(client: NotebookClient, notebook: NotebookNode) -> None:
    client.nb = notebook
    client.execute(cleanup_kc=False)


def _without_results(
    env: Any, pages: list[str], results: JupyterCacheAbstract
) -> Iterator[tuple[str, NotebookNode]]:
    for page in pages:
        path = str(env.doc2path(page))
        text = Path(path).read_text(encoding=env.config.source_encoding)
        if reader := create_nb_reader(path, env.myst_config, env.mystnb_config, text):
            notebook = reader.read(text)
            try:
                results.match_cache_notebook(notebook)
            except KeyError:
                yield path, notebook


def _complaint(path: str, notebook: NotebookNode) -> str:
    """The errors and warnings of a page's cells."""
    return "\n".join(
        "\n".join([f"{path}:{line}: in the cell that starts here:", *text])
        for line, cell in zip(notebook.metadata.source_map, notebook.cells, strict=True)
        for output in cell.get("outputs", [])
        if (text := [output.text] if output.get("name") == "stderr" else output.get("traceback"))
    )


def setup(app: Sphinx) -> None:
    app.connect("env-before-read-docs", _execute)
