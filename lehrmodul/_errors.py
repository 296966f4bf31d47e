"""What the package raises and warns of when the cause lies with the input or the installation."""

from importlib.util import find_spec
from typing import Any


class _Coded(Exception):
    def __init__(self, message: str, /, code: str = "", **details: Any) -> None:
        super().__init__(message)
        self.code = code
        self.details = details


class InputError(_Coded, ValueError):
    """The input cannot be used. The message names the cause and says what to do.

    For programs and translations, ``code`` names the kind of fault and ``details`` holds the
    columns, groups or numbers that the message mentions.
    """


class DataWarning(_Coded, UserWarning):
    """There is a result, but something about the data should be known, such as dropped rows.

    ``code`` and ``details`` are as in `InputError`.
    """


class SetupError(RuntimeError):
    """A package or program that the work needs is missing or has failed."""


def require_course_extra(*modules: str) -> None:
    """Refuse with install advice unless all of these top-level modules can be imported."""
    missing = [module for module in modules if find_spec(module) is None]
    if missing:
        raise SetupError(
            f"This command needs the course tools ({', '.join(missing)} not found). "
            'In the project\'s folder, run: pip install ".[course]"'
        )
