"""The sentences of a document that hold a word, found without reading the others."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from ruleline_core.body import Body, Paragraph, Part, Quote, Role
from ruleline_core.sentences import sentences

_LONGEST_SENTENCE = 4000  # characters: anything longer is not prose, and would be slow to match


@dataclass(frozen=True, slots=True)
class Statement:
    text: str
    start: int
    paragraph: Paragraph
    body: Body

    @property
    def quote(self) -> Quote:
        return self.body.quote(self.start, self.start + len(self.text))

    @property
    def is_footnote(self) -> bool:
        return self.paragraph.role is Role.FOOTNOTE


def statements(body: Body, parts: Collection[Part], *words: str) -> Iterator[Statement]:
    """In the text's order, each sentence in these parts that holds one of the words."""
    for paragraph in body.paragraphs:
        if paragraph.part not in parts:
            continue
        text = body.text[paragraph.start : paragraph.end]
        held = [*filter(text.__contains__, words)]
        for start, end in sentences(text) if held else ():
            sentence = text[start:end]
            if len(sentence) <= _LONGEST_SENTENCE and any(map(sentence.__contains__, held)):
                yield Statement(sentence, paragraph.start + start, paragraph, body)
