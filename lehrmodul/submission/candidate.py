"""A notebook to be scored, with the files beside it that it needs."""

import hashlib
from dataclasses import dataclass, field

from lehrmodul.submission.files import MEGABYTE, File
from lehrmodul.submission.notebooks.answers import Work
from lehrmodul.submission.notes import Note, UngradableError

_MAX_COMPANIONS_MB = 8
_COMPANIONS = (".py", ".csv", ".tsv", ".txt", ".json", ".xlsx", ".sav", ".npy", ".npz")


@dataclass
class Candidate:
    file: File
    content: bytes
    work: Work
    companions: dict[str, bytes] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)  # on the choice and on the other files

    @property
    def digest(self) -> str:
        """Changes whenever the score could."""
        parts = [self.content, *(x for n, c in self.companions.items() for x in (n.encode(), c))]
        return hashlib.sha256(b"".join(hashlib.sha256(p).digest() for p in parts)).hexdigest()

    @property
    def rank(self) -> tuple[int, float, int]:
        return self.work.attempted, self.file.modified, -len(self.file.parts)


def companions(candidate: Candidate, files: list[File]) -> dict[str, bytes]:
    """The modules and data files beside a notebook that its code, or theirs, mentions."""
    beside = [
        file
        for file in files
        if file.parts[:-1] == candidate.file.parts[:-1] and file.suffix in _COMPANIONS and file.open
    ]
    found: dict[str, bytes] = {}
    room = _MAX_COMPANIONS_MB * MEGABYTE
    texts = ["\n".join(cell.source for cell in candidate.work.notebook.cells if cell.is_code)]
    for text in texts:
        for file in beside:
            if (
                file.name not in found
                and file.size <= room
                and file.name.removesuffix(".py") in text
            ):
                try:
                    found[file.name] = file.read()
                except UngradableError as error:
                    candidate.notes.append(error.note)
                    continue
                room -= file.size
                if file.suffix == ".py":
                    texts.append(found[file.name].decode(errors="replace"))
    return found
