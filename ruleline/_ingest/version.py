"""The extractor's version, which changes whenever its code or data does."""

from functools import cache
from pathlib import Path

import ruleline_core
import ruleline_extractor
from ruleline_core.code_version import version_of


@cache
def extractor_version() -> str:
    return version_of(*(Path(package.__path__[0]) for package in (ruleline_core, ruleline_extractor)))
