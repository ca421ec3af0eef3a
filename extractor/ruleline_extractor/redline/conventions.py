"""The patterns of `conventions.toml`."""

import re
import tomllib
from importlib.resources import files

_DATA = tomllib.loads(files(__package__).joinpath("conventions.toml").read_text("utf-8"))

LEGEND_PARTS: dict[str, list[str]] = _DATA["legend"]
LEGEND_CUES: list[str] = _DATA["phrases"]["legend_cues"]
WORKS: dict[str, str] = _DATA["works"]
RULEBOOKS: dict[str, str] = _DATA["rulebooks"]
DASH = "[-‐‑‒–—−]"


def any_of(name: str) -> str:
    """One list of phrases, as a group that can stand in any pattern, verbose or not."""
    return f"(?i-x:{'|'.join(_DATA['phrases'][name])})"


def phrases(name: str) -> re.Pattern[str]:
    return re.compile(any_of(name))
