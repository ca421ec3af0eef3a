"""Ruleline: a knowledge base and diffing tool for exchange rules.

import ruleline

with ruleline.open("ruleline.db") as rules:
    print(rules.show("EXAMPLE 6.42(b)", as_of="2018-12-03").text)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ruleline_core.errors import NotFound, Refused, RulelineError

if TYPE_CHECKING:
    from ruleline import results
    from ruleline._build import build
    from ruleline._files import compare_files, parse, text
    from ruleline._ingest.run import ingest, remove
    from ruleline._knowledge import KnowledgeBase, open

    __version__: str
else:

    def __getattr__(name: str) -> object:
        """Import a name's module at its first use, so that a query never loads the extractor."""
        if name == "__version__":
            return import_module("importlib.metadata").version(__name__)
        if name == "results":
            return import_module("ruleline.results")
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


_HOMES = {
    "KnowledgeBase": "_knowledge",
    "build": "_build",
    "compare_files": "_files",
    "ingest": "_ingest.run",
    "open": "_knowledge",
    "parse": "_files",
    "remove": "_ingest.run",
    "text": "_files",
}

__all__ = [
    "KnowledgeBase",
    "NotFound",
    "Refused",
    "RulelineError",
    "__version__",
    "build",
    "compare_files",
    "ingest",
    "open",
    "parse",
    "remove",
    "results",
    "text",
]


def __dir__() -> list[str]:
    return list(__all__)
