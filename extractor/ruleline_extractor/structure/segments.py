"""Where one document ends and the next begins, and whose each footnote is."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ruleline_core.body import Role
from ruleline_extractor.reading import Block
from ruleline_extractor.structure.header import is_agency, is_release_line, is_title_line
from ruleline_extractor.structure.marks import mark_numbers
from ruleline_extractor.structure.parts import is_exhibit_heading, is_form_sign

_FR_DOC = re.compile(r"\[FR Doc\.? ?(?:No\.? )?[\w‐-―−-]+ Filed")
_BILLING_CODE = re.compile(r"BILLING CODE", re.IGNORECASE)
_HEAD_BLOCKS = 4  # agency, release line, date and title, in either of their orders
_NEIGHBOURS = 6  # a page's foot may hold the notes of this many earlier notices


@dataclass(slots=True)
class Segment:
    """The blocks of one document, or of as much of it as the file holds."""

    blocks: list[Block] = field(default_factory=list)
    header: int | None = None  # the block with its release line or title
    is_form: bool = False  # a Form 19b-4, whose Exhibit 1 is a draft of the notice
    is_delimited: bool = False  # the format says where it starts and ends
    is_closed: bool = False  # the Register's closing line was seen
    is_first: bool = False
    marks: set[int] = field(default_factory=set)
    last_note: int = 0

    @property
    def is_from_register(self) -> bool:
        return self.is_closed or self.is_delimited


def segments(blocks: Iterable[Block]) -> Iterator[Segment]:
    recent = deque([Segment(is_first=True)])
    noted = recent[0]
    for block in blocks:
        if block.role is Role.FOOTNOTE:
            if block.note is not None:
                noted = _owner(recent, block.note)
            noted.blocks.append(block)
            continue
        text = block.text
        if _opens(block, text, recent[-1]):
            recent.append(Segment(_take_agency(recent[-1])))
            if len(recent) > _NEIGHBOURS and (oldest := recent.popleft()).blocks:
                yield oldest
        _add(recent[-1], block, text)
    yield from (segment for segment in recent if segment.blocks)


def _opens(block: Block, text: str, current: Segment) -> bool:
    if not current.blocks:
        return False
    if block.opens_document or current.is_delimited:
        return block.opens_document
    if current.is_closed:
        return not (_BILLING_CODE.match(text) or is_exhibit_heading(text))
    if current.is_form and current.header is None:
        return False
    if current.header is not None and len(current.blocks) - current.header < _HEAD_BLOCKS:
        return False
    # Only a release line parts a body: a title alone may be quoted in one.
    return is_release_line(text) and not (len(current.blocks) == 1 and is_agency(current.blocks[0].text))


def _take_agency(ended: Segment) -> list[Block]:
    """The agency's name stands before the release line that shows a new document to have begun."""
    last = ended.blocks[-1]
    return [ended.blocks.pop()] if not ended.is_from_register and is_agency(last.text) else []


def _add(segment: Segment, block: Block, text: str) -> None:
    segment.is_delimited |= block.opens_document
    if segment.header is None:
        if is_release_line(text) or (len(segment.blocks) < 2 * _HEAD_BLOCKS and is_title_line(text)):
            segment.header = len(segment.blocks)
        elif segment.is_first and not segment.is_delimited and is_form_sign(text):
            segment.is_form = True
    if "[FR Doc" in text and _FR_DOC.search(text):
        segment.is_closed = True
    elif segment.is_closed and is_exhibit_heading(text):  # someone has put the exhibit after its notice
        segment.is_closed = False
    segment.blocks.append(block)
    if not segment.is_delimited:
        segment.marks.update(mark_numbers(block))


def _owner(recent: deque[Segment], note: str) -> Segment:
    """The Register sets the last notes of one notice under the first lines of the next."""
    current = recent[-1]
    if not note.isdecimal() or current.is_delimited:
        return current
    number = int(note)
    waiting = [segment for segment in list(recent)[:-1] if number > segment.last_note]
    owner = next((s for s in waiting if number in s.marks and number - s.last_note < 4), None)
    if owner is None and number not in current.marks and not 0 < number - current.last_note < 3:
        marked = (s for s in waiting if number in s.marks or number == s.last_note + 1 > 1)
        # Only the end of the file's first notice may be there, with any numbers.
        owner = next(marked, None) or next((s for s in waiting if s.is_first and s.header is None), None)
        if number <= current.last_note and owner and owner.header is None:
            owner = None
    owner = owner or current
    owner.last_note = max(owner.last_note, number)
    return owner
