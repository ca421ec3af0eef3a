"""The changes that a filing only describes in prose."""

from ruleline_core.document import Document


def with_narrative(document: Document) -> Document:
    """Return the document with what its prose says about rules."""
    return document
