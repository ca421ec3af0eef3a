"""Documents for the tests of this stage, written with a few tags and no reader."""

import re

from ruleline_core.body import Body, Paragraph, Part, Role, Style, Styled
from ruleline_core.document import Document, Hints, Kind
from ruleline_extractor.redline import with_rule_text

LEGEND = "New text is underlined; deleted text is in [brackets]."
TAGS = {
    "u": Style.UNDERLINE,
    "uu": Style.DOUBLE_UNDERLINE,
    "i": Style.ITALIC,
    "b": Style.BOLD,
    "s": Style.STRIKE,
    "ins": Style.INSERTED,
    "del": Style.DELETED,
}


def body(*paragraphs, part=Part.EXHIBIT, ocr=False):
    """A paragraph with a tab is a table. A `Part` among the paragraphs holds for those after it."""
    text, styles, places, style = "", [], [], Style.PLAIN
    for paragraph in paragraphs:
        if isinstance(paragraph, Part):
            part = paragraph
            continue
        if places:
            styles += [Styled(len(text), len(text) + 2, style)] if style & (TAGS["ins"] | TAGS["del"]) else []
            text += "\n\n"
        start = len(text)
        for index, piece in enumerate(re.split(r"</?(\w+)>", paragraph)):
            if index % 2:
                style ^= TAGS[piece]
            else:
                styles += [Styled(len(text), len(text) + len(piece), style)] if style and piece else []
                text += piece
        role = Role.TABLE if "\t" in paragraph else Role.PARAGRAPH
        places.append(Paragraph(start, len(text), role, part, ocr=ocr))
    return Body(text, tuple(places), tuple(styles))


def parse(*paragraphs, format="docx", hints=None, **options):
    document = Document(Kind.OTHER, body(*paragraphs, **options), "EXAMPLE", format=format)
    return with_rule_text(document, hints or Hints("exhibit"))


def rule(*paragraphs, **options):
    return parse(LEGEND, "Rule 7.1. Orders", *paragraphs, **options)


def short(address):
    return address and address.removeprefix("EXAMPLE ")


def changes(document):
    return [
        " ".join(filter(None, (change.op, short(change.target), short(change.moved_to))))
        for change in document.amendments
    ]


def wordings(document, side):
    found = (getattr(provision, side) for provision in document.provisions)
    return {short(wording.address): wording for wording in found if wording}


def texts(document, side):
    return {address: wording.text for address, wording in wordings(document, side).items()}


def warnings(document):
    return " | ".join(warning.message for warning in document.warnings)
