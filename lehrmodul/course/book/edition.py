"""Build the book in one language."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from itertools import groupby
from pathlib import Path

from lehrmodul._course_file import active_course, course_variable
from lehrmodul._errors import SetupError
from lehrmodul.course.book import cache
from lehrmodul.course.book.launch import Launch
from lehrmodul.course.book.staging import stage
from lehrmodul.course.downloads.package import wheel_path
from lehrmodul.course.logo import Logo

# The extension prints this for each page that it has run, read or written.
PAGE_DONE = "lehrmodul: page done"

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_UNRESOLVED = re.compile(r"undefined label|label '.*' not found|equation not found")


@dataclass(frozen=True)
class Edition:
    root: Path
    lang: str
    shared: Path
    # The editions that the language switch can lead to.
    languages: tuple[str, ...]
    pdf: bool = False
    # The pages of a preview; empty for the whole book.
    only: tuple[str, ...] = ()
    # Where the site will be published, if that is known.
    url: str | None = None
    launch: Launch = field(default_factory=Launch)
    logo: Logo | None = None

    @property
    def work(self) -> Path:
        return cache.course_folder(self.shared)

    @property
    def source(self) -> Path:
        return self.work / "source"

    def prepare(self) -> None:
        stage(self.root, self.lang, self.source, self.only)
        library = cache.library_fingerprint()
        cache.discard_unless(self.shared / "results", library)
        parsing = f"{library} {cache.renderer_fingerprint()} {cache.course_fingerprint()}"
        for builder in ("html", "latex"):
            cache.discard_unless(self.work / builder, parsing)
        self._install_kernel()

    def render(self, builder: str, page_done: Callable[[], object]) -> Path:
        """Run Sphinx's "html" or "latex" builder and return the folder that it filled."""
        out = self.work / builder / "out"
        cache.empty(out)
        # Sphinx warns only when it parses a page. Until this run has proved clean, the next one
        # must therefore not rely on its parsing.
        stamp = self.work / builder / "fingerprint"
        fingerprint = stamp.read_bytes()
        stamp.unlink()
        status, messages = self._run_worker(builder, out, page_done)
        # In a preview, the figures, theorems and equations of other pages are not there.
        problems = [line for line in messages if not (self.only and _UNRESOLVED.search(line))]
        if status or problems:
            report = "\n".join(problems)
            raise SetupError(f"The book ({self.lang}) has warnings or errors:\n{report}")
        if not messages:
            stamp.write_bytes(fingerprint)
        if self.logo:
            folder = out / "_static" if builder == "html" else out
            (folder / self.logo.name).write_bytes(self.logo.content)
        return out

    def _run_worker(
        self, builder: str, out: Path, page_done: Callable[[], object]
    ) -> tuple[int, list[str]]:
        job = {
            "source": str(self.source),
            "out": str(out),
            "parsed": str(self.work / builder / "parsed"),
            "builder": builder,
            "config": self._sphinx_config(),
        }
        log = self.work / f"{builder}.log"
        with (
            log.open("wb") as errors,
            subprocess.Popen(
                [sys.executable, "-m", "lehrmodul.course.book.worker"],
                cwd=self.work,
                env=self._environment(),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=errors,
            ) as worker,
        ):
            assert worker.stdin and worker.stdout
            worker.stdin.write(json.dumps(job).encode())
            worker.stdin.close()
            for line in worker.stdout:
                if PAGE_DONE.encode() in line:
                    page_done()
        text = _COLOUR.sub("", log.read_text(encoding="utf-8", errors="replace"))
        text = text.replace(str(self.source), str(self.root / "book" / self.lang))
        lines = (line for line in text.splitlines() if line.strip())
        return worker.returncode, [line for line, _ in groupby(lines)]

    def _sphinx_config(self) -> dict[str, object]:
        book = self.root / "book"
        return {
            "language": self.lang,
            "external_toc_path": str(self.source / "_toc.yml"),
            "html_static_path": [str(book / "_static")],
            "html_favicon": str(book / "_static" / "favicon.svg"),
            "templates_path": [str(book / "_templates")],
            "nb_execution_cache_path": str(self.shared / "results" / "notebooks"),
            "lehrmodul_root": str(self.root),
            "lehrmodul_languages": list(self.languages),
            "lehrmodul_pdf": self.pdf,
            "lehrmodul_url": self.url or "",
            "lehrmodul_launch": asdict(self.launch),
            "lehrmodul_wheel": wheel_path(),
            "lehrmodul_logo": self.logo.name if self.logo else "",
            "lehrmodul_course": active_course().file is not None,
        }

    def _install_kernel(self) -> None:
        # A kernel named python3 from another environment would run another lehrmodul, or none.
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        spec = {"argv": [*command, "--log-level=ERROR"], "display_name": "", "language": "python"}
        folder = self.work / "jupyter" / "kernels" / "python3"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")

    def _environment(self) -> dict[str, str]:
        return os.environ | {
            **course_variable(),
            "JUPYTER_PATH": str(self.work / "jupyter"),
            # No start-up file of the user's runs before the pages' code.
            "IPYTHONDIR": str(self.work / "ipython"),
            "PYTHONPATH": os.pathsep.join(str(Path(entry).resolve()) for entry in sys.path),
            "PYTHONUTF8": "1",
            # The editions run side by side, and the matrices are small.
            "OPENBLAS_NUM_THREADS": "1",
        }
