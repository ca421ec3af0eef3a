"""The way of a file: read, split, then rule text, citations and prose for each document."""

from ruleline_core.document import Document, Hints
from ruleline_extractor.citations import with_citations
from ruleline_extractor.narrative import with_narrative
from ruleline_extractor.readers import read
from ruleline_extractor.redline import with_rule_text
from ruleline_extractor.structure import split


def extract(data: bytes, hints: Hints) -> list[Document]:
    """Return the documents in a file, or raise `Refused` with the reason why it has none."""
    documents = split(read(data), hints)
    return [with_narrative(with_citations(with_rule_text(document, hints))) for document in documents]
