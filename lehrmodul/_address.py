"""The address at which the book is published."""

import os
from urllib.parse import quote, urlsplit

from lehrmodul._errors import InputError

VARIABLE = "LEHRMODUL_BOOK_URL"
# Where `lehrmodul build --serve` shows the book.
LOCAL_URL = "http://localhost:8000"


def published_url() -> str | None:
    """The address that holds unless an option or a notebook names another."""
    return os.environ.get(VARIABLE) or None


def checked_url(url: str) -> str:
    """The address as a notebook may hold it."""
    try:
        parts = urlsplit(url)
    except ValueError:
        parts = urlsplit("")
    if not (parts.scheme == "file" or (parts.scheme in ("http", "https") and parts.netloc)):
        raise InputError(f"The book's address must begin with https://, http:// or file://: {url}")
    # Brackets and spaces would end a Markdown link.
    return quote(url.rstrip("/"), safe=":/%~@+=,;&")
