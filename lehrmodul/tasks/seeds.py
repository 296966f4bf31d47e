"""Where the randomness of checks and of personal data comes from."""

import hashlib
import hmac
import os
import secrets
from pathlib import Path

import numpy as np

from lehrmodul._errors import InputError
from lehrmodul.tasks.sheets.layout import normalise_id

SECRET_FILE = ".lehrmodul-secret"
SECRET_VARIABLE = "LEHRMODUL_SECRET"


def personal_stream(data_name: str, student: str) -> np.random.RandomState:
    """The source of a student's data. Released sheets depend on this staying as it is."""
    return np.random.RandomState(_words(f"{data_name}\n{normalise_id(student)}"))


def input_stream(task_name: str, case: int, seed: int | None) -> np.random.Generator:
    """The source of one case's inputs; ``seed`` is None in the self-check."""
    return np.random.default_rng(_words(f"{task_name}\n{case}\n{seed}"))


def grading_seed(secret: str, student: str) -> int:
    """A seed that is the same in every regrade and that tells nothing about the secret."""
    return int.from_bytes(hmac.digest(_bytes(secret), _bytes(student), "sha256")[:16])


def course_secret(course: Path) -> str:
    """The instructor's secret: from the environment, or from the course folder, made at need."""
    if secret := os.environ.get(SECRET_VARIABLE):
        return secret
    path = course / SECRET_FILE
    if not path.exists():
        course.mkdir(parents=True, exist_ok=True)
        path.touch(mode=0o600)
        path.write_text(secrets.token_hex(32) + "\n", encoding="utf-8")
    if not (secret := path.read_text(encoding="utf-8", errors="replace").strip()):
        raise InputError(f"{path} is empty. Restore it, or delete it to get a new secret.")
    return secret


def _bytes(text: str) -> bytes:
    return text.encode("utf-8", errors="backslashreplace")


def _words(text: str) -> np.ndarray:
    return np.frombuffer(hashlib.sha256(_bytes(text)).digest(), dtype="<u4").astype(np.uint32)
