"""What is done to a file's bytes in a process of its own. Only there is the extractor imported."""

from ruleline import results
from ruleline._shapes.documents import document
from ruleline_core.body import Body
from ruleline_core.citation import Citation
from ruleline_core.document import Hints


def parse(data: bytes, hints: Hints, with_body: bool) -> results.Parsed:
    from ruleline_extractor.pipeline import extract

    return results.Parsed(tuple(document(read, with_body) for read in extract(data, hints)))


def text(data: bytes, view: str) -> results.Text:
    from ruleline_extractor import readers, redline, structure

    reading = readers.read(data)
    return results.Text(
        view, redline.view(structure.whole_body(reading), redline.View(view)), reading.warnings
    )


def cited(data: bytes, book: str) -> tuple[Body, tuple[Citation, ...]]:
    """Any document's text and citations. A rule that names no rulebook is taken to be in `book`."""
    from ruleline_extractor import citations, readers, structure

    body = structure.whole_body(readers.read(data))
    return body, citations.find_citations(body, book)
