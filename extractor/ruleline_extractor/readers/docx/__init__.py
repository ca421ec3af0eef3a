"""Word documents (DOCX), with their formatting, tracked changes and automatic numbering."""

from collections.abc import Iterator

from ruleline_core.errors import Refused
from ruleline_extractor.readers.docx.flow import file_number_heading, finished
from ruleline_extractor.readers.docx.labels import FORMS
from ruleline_extractor.readers.docx.package import Package
from ruleline_extractor.readers.docx.story import Story
from ruleline_extractor.readers.docx.symbols import UNKNOWN
from ruleline_extractor.reading import Block, Reading

_UNREAD = {
    "oMath": "an equation is read as its characters in a row, without its layout",
    "altChunk": "a document that is embedded in this one was not read",
    "OLEObject": "an embedded object, such as a spreadsheet, was not read",
}


def read_docx(data: bytes) -> Reading:
    """Read any ZIP archive as a Word file, or raise `Refused`."""
    package = Package(data)
    story = Story(package)
    body = story.blocks(package.body)
    blocks = finished([*body, *story.notes()])
    if not blocks:
        raise Refused("the Word document has no text")
    margins = (story.blocks(part) for kind in ("header", "footer") for part in package.related(kind))
    heading = next(filter(None, map(file_number_heading, margins)), [])
    return Reading("docx", (*heading, *blocks), warnings=tuple(_warnings(package, story, blocks)))


def _warnings(package: Package, story: Story, blocks: list[Block]) -> Iterator[str]:
    for tag, warning in _UNREAD.items():
        if next(package.body.iter(f"{{*}}{tag}"), None) is not None:
            yield warning
    for form in sorted(story.numbering.forms - FORMS):
        yield f"list labels in Word's number format {form!r} are given as digits"
    if any(UNKNOWN in block.text for block in blocks):
        yield f"a character of a symbol font is not known, and is shown as {UNKNOWN}"
