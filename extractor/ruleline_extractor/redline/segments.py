"""A provision's old and new words, woven into kept, added and deleted segments."""

from array import array
from bisect import bisect, bisect_left, bisect_right
from collections.abc import Callable, Iterator
from itertools import accumulate, groupby

from ruleline_core.body import Body, Span
from ruleline_core.provision import Mark, Provision, Segment
from ruleline_extractor.redline.sides import Side, Strand

_Character = tuple[Mark, str, int]


def weave(body: Body, old: Strand, new: Strand) -> tuple[Segment, ...]:
    """Kept and deleted segments join to the old text, kept and added ones to the new.

    A segment is unbroken in the body and on one page, so that `locator` can count its way back there.
    """
    if old == new and new and new.at[-1] - new.at[0] + 1 == len(new.at):
        whole = body.span(new.at[0], new.at[-1] + 1)
        if whole.page == body.span(new.at[-1], whole.end).page:
            return (Segment(Mark.KEPT, new.text, whole),)
    ends = [*old.at[:1], *old.at[-1:], *new.at[:1], *new.at[-1:]] or [0]
    pages = body.pages[bisect(body.pages, (min(ends),)) : bisect(body.pages, (max(ends) + 1,))]
    page_starts = {offset for offset, _ in pages}
    segments = []
    for mark, group in groupby(_characters(old, new), key=lambda character: character[0]):
        letters, at = [], array("i")
        for _, letter, offset in group:
            letters.append(letter)
            at.append(offset)
        cuts = [i for i in range(1, len(at)) if not 0 <= at[i] - at[i - 1] <= 1 or at[i] in page_starts]
        for start, end in zip([0, *cuts], [*cuts, len(at)], strict=True):
            segments.append(Segment(mark, "".join(letters[start:end]), body.span(at[start], at[end - 1] + 1)))
    return tuple(segments)


def _characters(old: Strand, new: Strand) -> Iterator[_Character]:
    index = 0
    for letter, offset in zip(new.text, new.at, strict=True):
        while index < len(old.at) and (
            old.at[index] < offset or (old.at[index] == offset and old.text[index] != letter)
        ):
            yield Mark.DELETED, old.text[index], old.at[index]
            index += 1
        is_kept = index < len(old.at) and old.at[index] == offset
        index += is_kept
        yield Mark.KEPT if is_kept else Mark.ADDED, letter, offset
    for rest in range(index, len(old.at)):
        yield Mark.DELETED, old.text[rest], old.at[rest]


def locator(provision: Provision, side: Side) -> Callable[[int, int], Span]:
    """Gives the place in the body of characters `start` to `end` of the provision's old or new text."""
    hidden = Mark.ADDED if side == "old" else Mark.DELETED
    shown = [segment for segment in provision.segments if segment.mark is not hidden]
    starts = list(accumulate((len(segment.text) for segment in shown), initial=0))

    def locate(start: int, end: int) -> Span:
        opens = bisect_right(starts, start) - 1
        closes = max(bisect_left(starts, end) - 1, opens)
        if closes >= len(shown):
            return provision.span
        first, last = shown[opens].span, shown[closes].span
        begin = min(first.start + start - starts[opens], first.end - 1)
        return Span(begin, max(min(last.start + end - starts[closes], last.end), begin), first.page)

    return locate
