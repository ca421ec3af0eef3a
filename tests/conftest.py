"""What tests need from outside the project. Where it is absent they skip, unless RULELINE_NO_SKIP is set."""

import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


def _missing(reason):
    if os.environ.get("RULELINE_NO_SKIP"):
        pytest.fail(reason)
    pytest.skip(reason)


def _program(purpose, *names):
    found = next(filter(None, map(shutil.which, names)), None)
    return found or _missing(f"{names[0]} is not installed; it is needed {purpose}")


@pytest.fixture(scope="session")
def corpus():
    path = Path(os.environ.get("RULELINE_CORPUS", ROOT.parent / "shared" / "corpus")).resolve()
    return path if path.is_dir() else _missing(f"no corpus at {path}; set RULELINE_CORPUS")


@pytest.fixture(scope="session")
def specimens():
    return ROOT / "filings"


@pytest.fixture(scope="session")
def chromium():
    return _program("for browser tests", "chromium", "chromium-browser", "google-chrome")


@pytest.fixture(scope="session")
def libreoffice():
    return _program("to typeset and check documents", "soffice", "libreoffice")


@pytest.fixture(scope="session")
def tesseract():
    return _program("for OCR", "tesseract")
