import json
import shutil
from dataclasses import dataclass

import pytest

from snailxl.cli import main
from tests.support.walls import CASES


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command in a folder that holds the reference walls."""
    for path in CASES.glob("*.toml"):
        shutil.copy(path, tmp_path)
    monkeypatch.chdir(tmp_path)

    def command(line, *more):
        status = main([*line.split(), *more])
        return Run(status, *capsys.readouterr())

    return command
