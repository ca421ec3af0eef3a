"""The work that is still to be compiled. It is recorded in the transaction that causes it."""

from collections.abc import Iterable
from enum import IntEnum

from ruleline_graph.database import Database
from ruleline_graph.schema import FIRST_STAGE


class Stage(IntEnum):
    """Each stage makes work only for later ones."""

    DOCUMENTS = FIRST_STAGE
    FILINGS = 2
    RULES = 3
    CITED = 4  # rules that are only cited anew, which seldom changes them
    TERMS = 5


def mark(database: Database, stage: Stage, keys: Iterable[str]) -> None:
    database.insert("pending", ((stage.value, str(key)) for key in keys))
