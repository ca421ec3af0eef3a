"""Opening a knowledge base for queries, whichever release compiled it."""

from pathlib import Path

from ruleline_graph.database import Outdated
from ruleline_graph.knowledge import KnowledgeBase


def opened(db: Path) -> KnowledgeBase:
    """What another release compiled is first rebuilt from the stored files, so that no answer is stale."""
    try:
        return KnowledgeBase.open(db)
    except Outdated:
        import logging

        from ruleline._ingest.run import ingest

        log = logging.getLogger("ruleline")  # with no handler set, this is a line on standard error
        log.warning("%s: another release compiled it, so it is being rebuilt from its stored files", db)
        for refusal in ingest([], db).refused:
            log.warning("%s: %s", refusal.file, refusal.reason)
        return KnowledgeBase.open(db)
