import json
from dataclasses import dataclass

import pytest

from ruleline import _cli


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def run(capsys):
    """Run a command in this process."""

    def run(*arguments):
        status = _cli.run(list(map(str, arguments)))
        return Outcome(status, *capsys.readouterr())

    return run
