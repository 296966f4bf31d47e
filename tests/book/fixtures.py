"""The built site, for the tests here and in tests/browser."""

import os
import subprocess
import sys

import pytest
from filelock import FileLock

from tests.book.sources import ROOT


def run_build(*arguments, cwd=ROOT):
    environment = {key: value for key, value in os.environ.items() if key != "LEHRMODUL_BOOK_URL"}
    return subprocess.run(
        [sys.executable, "-P", "-m", "lehrmodul", "build", *map(str, arguments)],
        cwd=cwd,
        env=environment,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """Both editions, built once per run. LEHRMODUL_TEST_SITE names a finished one."""
    if finished := os.environ.get("LEHRMODUL_TEST_SITE"):
        return (ROOT / finished).resolve()
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent
    folder, outcome = shared / "host" / "course", shared / "build-errors.txt"
    with FileLock(shared / "build.lock"):
        if not outcome.exists():
            build = run_build("--out", folder)
            errors = f"The build failed.\n{build.stderr}" if build.returncode else ""
            outcome.write_text(errors, encoding="utf-8")
    if errors := outcome.read_text(encoding="utf-8"):
        pytest.fail(errors, pytrace=False)
    return folder
