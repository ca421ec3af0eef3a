"""Writing the site and the model's files into one folder."""

from dataclasses import dataclass
from pathlib import Path

from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.store import Progress
from ruleline_site.folder import replacing
from ruleline_site.urls import MANIFEST


@dataclass(frozen=True, slots=True)
class Report:
    """`written` and `kept` count files: those made anew, and those taken over from the last build."""

    home: Path
    rules: int
    filings: int
    documents: int
    decisions: int
    written: int
    kept: int
    warnings: tuple[str, ...] = ()


def publish(
    kb: KnowledgeBase, out: Path, *, search_index: bool = True, progress: Progress | None = None
) -> Report:
    """Replace the site in `out`, once the new one is whole. A folder that holds anything else is refused."""
    with replacing(out) as draft:
        draft.write("index.html", b"<!doctype html><title>Ruleline</title>")
        draft.write(MANIFEST, b"")
    counts = len(kb.rules()), len(kb.filing_fingerprints()), len(kb.entries())
    return Report(out / "index.html", *counts, 0, draft.written, 0)
