"""Copy an edition's sources to where jupyter-book may write; the originals may be read-only."""

import re
from collections.abc import Collection
from pathlib import Path

import yaml

from lehrmodul._errors import InputError
from lehrmodul._outline import CHAPTERS, SECTIONS
from lehrmodul.course.book.settings import page_names, read_settings

_TARGET = re.compile(r"^\(([\w-]+)\)=$", re.MULTILINE)


def stage(root: Path, lang: str, folder: Path, only: Collection[str] = ()) -> None:
    """Fill ``folder`` with one edition. With ``only``, other pages shrink to their labels."""
    book = root / "book"
    toc = read_settings(root / "_toc.yml", lang)
    files = {
        file.relative_to(book / lang): file.read_bytes()
        for file in (book / lang).rglob("*")
        if file.is_file() and not _is_hidden(file.relative_to(book))
    }
    if only:
        files = {path: content for path, content in files.items() if path.suffix != ".md"}
    for name in page_names(toc):
        page = book / lang / f"{name}.md"
        if only and name not in only:
            files[Path(page.name)] = _placeholder(page).encode()
        elif page.is_file():
            files[Path(page.name)] = page.read_bytes()
        else:
            raise InputError(f"_toc.yml lists the page {name}, but {page} does not exist.")
    files[Path("references.bib")] = (book / "references.bib").read_bytes()
    config = read_settings(root / "_config.yml", lang)
    config.pop("logo", None)  # our templates show it, and Sphinx would look for it here
    files[Path("_config.yml")] = yaml.safe_dump(config).encode()
    files[Path("_toc.yml")] = yaml.safe_dump(toc).encode()
    _mirror(files, folder)


def _is_hidden(path: Path) -> bool:
    # Such as the checkpoints that JupyterLab leaves beside a page.
    return any(part.startswith(".") for part in path.parts)


def _placeholder(page: Path) -> str:
    """Keeps the chapter's number, and links to its sections, as they are in the whole book."""
    title = f"{'ch' if page.stem in CHAPTERS else 'page'}-{page.stem}"
    written = page.read_text(encoding="utf-8", errors="replace") if page.is_file() else ""
    numbered = [label for label, section in SECTIONS.items() if section.page == page.stem]
    labels = dict.fromkeys([*numbered, *_TARGET.findall(written)])
    parts = [f"({title})=\n# {page.stem}"]
    parts += [f"({label})=\n## {label}" for label in labels if label != title]
    if page.stem == "bibliography":
        parts.append("```{bibliography}\n:all:\n```")
    return "\n\n".join(parts) + "\n"


def _mirror(files: dict[Path, bytes], folder: Path) -> None:
    # Sphinx goes by modification times, so a file that has not changed is not touched.
    for old in list(folder.rglob("*")):
        if old.is_file() and old.relative_to(folder) not in files:
            old.unlink()
    for path, content in files.items():
        target = folder / path
        if not target.is_file() or target.read_bytes() != content:
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(content)
