"""Build the editions side by side and join them into the site."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from filelock import FileLock
from tqdm import tqdm

from lehrmodul._address import checked_url
from lehrmodul._course_file import active_course
from lehrmodul._errors import InputError
from lehrmodul.course.book.cache import default_cache
from lehrmodul.course.book.edition import Edition
from lehrmodul.course.book.identity import edition_logo
from lehrmodul.course.book.landing import landing_page
from lehrmodul.course.book.launch import read_launch
from lehrmodul.course.book.pdf import pdf_name, require_latex, typeset
from lehrmodul.course.book.publish import check_destination, publish, published
from lehrmodul.course.book.settings import page_names, read_settings
from lehrmodul.course.downloads.bundle import bundle, bundle_name
from lehrmodul.course.downloads.package import package_files, wheel_path
from lehrmodul.course.sheets.release import serialise, student_notebook
from lehrmodul.course.sources import source_root
from lehrmodul.tasks.catalogue import sheets

# What Sphinx leaves in its output that no page refers to.
_UNUSED = ("*.map", "*.po", "*.mo", "*-macros.html", ".buildinfo", "reports/*")


def build_site(
    out: Path,
    *,
    languages: Sequence[str] = (),
    pdf: bool = False,
    only: Sequence[str] = (),
    url: str | None = None,
    cache: Path | None = None,
    root: Path | None = None,
) -> None:
    """Write ``index.html`` and a folder per language to ``out``; on failure, change nothing there.

    The site is that of the active course, by default in all its languages. ``only`` names the
    pages of a preview. The notebooks to download link to the site at ``url``, and install the
    package from there. ``root`` holds the sources.
    """
    root, course = root or source_root(), active_course()
    languages = languages or course.languages
    pages = page_names(read_settings(root / "_toc.yml", languages[0]))
    if unknown := [name for name in only if name not in pages]:
        raise InputError(f"The book has no page {unknown[0]!r}. Its pages: {', '.join(pages)}.")
    if out.resolve().is_relative_to((root / "book").resolve()):
        raise InputError(f"{out} lies among the book's sources. Choose another --out.")
    url = checked_url(url) if url else None
    launch = read_launch(read_settings(root / "_config.yml", languages[0]), course)
    logos = {lang: edition_logo(root, lang, for_print=pdf) for lang in languages}
    check_destination(out)
    if pdf:
        require_latex()

    kept = [lang for lang in course.languages if lang not in languages and _is_built(out, lang)]
    available = tuple(lang for lang in course.languages if lang in (*languages, *kept))
    # A folder of our own, because it gets emptied and the user may have named its parent.
    work = (cache or default_cache(root)).resolve() / ("book-preview" if only else "book-editions")
    work.mkdir(parents=True, exist_ok=True)
    editions = [
        Edition(root, lang, work / lang, available, pdf, tuple(only), url, launch, logos[lang])
        for lang in languages
    ]
    # Also in a preview, since notebooks that were handed out rely on it.
    files = package_files() | launch.files(wheel_path())
    files |= {} if only else _sheets(languages, url)
    with FileLock(work / "lock"):
        files |= _render_all(editions, len(pages))
        for lang in () if only else languages:
            files[f"{lang}/{bundle_name(lang)}"] = bundle(files, lang, url)
        logo = next((f"{lang}/_static/{one.name}" for lang, one in logos.items() if one), "")
        files["index.html"] = landing_page(root, available, logo)
        # GitHub Pages would otherwise hide the folders that start with an underscore.
        files[".nojekyll"] = b""
        publish(files, out, keep=kept)


def _is_built(out: Path, lang: str) -> bool:
    return published(out, f"{lang}/index.html")


def _sheets(languages: Sequence[str], url: str | None) -> dict[str, bytes]:
    return {
        f"{lang}/sheets/{name}.ipynb": serialise(student_notebook(name, lang, url))
        for lang in languages
        for name in sheets()
    }


def _render_all(editions: list[Edition], pages: int) -> dict[str, bytes]:
    for edition in editions:
        edition.prepare()
    # Each page is run, read and written for the site, and read once more for the PDF.
    steps = sum(pages * (3 + edition.pdf) + edition.pdf for edition in editions)
    layout = "{l_bar}{bar}| {elapsed}"
    with (
        tqdm(total=steps, desc="Building", bar_format=layout, disable=None, leave=False) as bar,
        ThreadPoolExecutor() as pool,
    ):
        built = pool.map(lambda edition: _render(edition, bar.update), editions)
        return {name: content for files in built for name, content in files.items()}


def _render(edition: Edition, step_done: Callable[[], object]) -> dict[str, bytes]:
    html = edition.render("html", step_done)
    files = {
        file.relative_to(html).as_posix(): file.read_bytes()
        for file in html.rglob("*")
        if file.is_file() and not any(map(file.match, _UNUSED))
    }
    if edition.pdf:
        files[pdf_name(edition.lang)] = typeset(edition.render("latex", step_done))
        step_done()
    return {f"{edition.lang}/{name}": content for name, content in files.items()}
