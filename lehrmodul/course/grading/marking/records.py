"""What the graded folder remembers about marking pages, in its subfolder ``marking``."""

import hmac
import json
import secrets
from dataclasses import asdict, dataclass, field
from pathlib import Path

from lehrmodul._errors import InputError
from lehrmodul.course.grading.folder import GradedFolder
from lehrmodul.course.grading.storage import write_file

SUBFOLDER = "marking"


@dataclass
class QuestionRecord:
    """Both tables go by the answer's id."""

    # For each number of tutors, who got the answer.
    shares: dict[str, dict[str, int]] = field(default_factory=dict)
    # The code of the mark that was last imported, and its history; see `marks_file.Entry`.
    imported: dict[str, tuple[str, list[str]]] = field(default_factory=dict)


class Records:
    def __init__(self, folder: GradedFolder) -> None:
        self._home = folder.long_root / SUBFOLDER
        # Not the course's secret, which may be replaced while tutors are at work.
        path = self._home / "key"
        if not path.exists():
            write_file(path, secrets.token_hex(32) + "\n")
        self._key = path.read_bytes().strip()
        self.folder_id = self.code("folder")

    def code(self, *parts: object) -> str:
        """Always the same for the same parts, and no clue to them for anyone without the key."""
        return hmac.digest(self._key, json.dumps(parts).encode(), "sha256").hex()[:16]

    def load(self, question: str) -> QuestionRecord:
        path = self._path(question)
        try:
            return QuestionRecord(**json.loads(path.read_bytes()))
        except FileNotFoundError:
            return QuestionRecord()
        except (ValueError, TypeError):
            raise InputError(f"{path} is damaged. Delete it: no mark is lost with it.") from None

    def save(self, question: str, record: QuestionRecord) -> None:
        write_file(self._path(question), json.dumps(asdict(record)))

    def _path(self, question: str) -> Path:
        return self._home / f"{question}.record"
