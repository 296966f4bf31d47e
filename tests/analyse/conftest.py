import json
from dataclasses import dataclass

import pytest

from lehrmodul.cli import main
from lehrmodul.data.datasets import load_dataset


@pytest.fixture
def write(tmp_path):
    """Write text or bytes, exactly as given, and return the path."""

    def write(content, name="data.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def shipped(write):
    return lambda name: write(load_dataset(name).to_csv(index=False), f"{name}.csv")


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def text(self):
        """The output, whatever its line breaks."""
        return " ".join(self.out.split())

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


@pytest.fixture
def analyse(capsys):
    def analyse(path, options, *more):
        status = main(["analyse", str(path), *options.split(), *map(str, more)])
        return Run(status, *capsys.readouterr())

    return analyse
