"""What is doubtful in a stretch of marked text, as warnings with their places."""

from bisect import bisect, bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile

from ruleline_core.body import Paragraph
from ruleline_core.provision import GAP, Provision
from ruleline_extractor.redline.headings import is_title, read_heading
from ruleline_extractor.redline.marks import ADDED, DELETED, KEPT, Marks
from ruleline_extractor.redline.nodes import Doubt, Tree
from ruleline_extractor.redline.sides import Line, Side, read_side
from ruleline_extractor.redline.stretches import Stretch


def in_reach_of_brackets(marks: Marks, paragraphs: Sequence[Paragraph]) -> Iterator[int]:
    """A place in each paragraph that a lone bracket at a paragraph's edge may have been meant to delete."""
    text = marks.body.text

    def is_plain(paragraph: Paragraph) -> bool:
        words = text[paragraph.start : paragraph.end]
        is_unmarked = marks.codes.count(KEPT, paragraph.start, paragraph.end) == len(words)
        return is_unmarked and not ("[" in words or "]" in words or words[0] == "*" or read_heading(words))

    for offset in marks.unbalanced:
        index = bisect(paragraphs, offset, key=lambda paragraph: paragraph.start) - 1
        if text[offset] == "[" and offset == paragraphs[index].start:
            beyond = range(index + 1, len(paragraphs))
        elif text[offset] == "]" and offset == paragraphs[index].end - 1:
            beyond = range(index - 1, -1, -1)
        else:
            continue
        yield from (p.end - 1 for p in takewhile(is_plain, map(paragraphs.__getitem__, beyond)))


def beside_foreign_marks(marks: Marks) -> Iterator[int]:
    """Places in the words round another filing's change, which is itself on neither side."""
    for start, end in marks.foreign:
        first, last = marks.body.paragraph_at(start).start, marks.body.paragraph_at(end - 1).end
        yield from range(max(start - 2, first), min(end + 3, last))


def in_unsure_tables(paragraphs: Sequence[Paragraph]) -> Iterator[int]:
    return (offset for p in paragraphs if p.has_unsure_rows for offset in range(p.start, p.end))


def _holders(provisions: Sequence[Provision], offsets: Iterable[int]) -> dict[int, Provision]:
    """The last provision that covers each offset."""
    places = sorted(offsets)
    return {
        offset: p
        for p in provisions
        for offset in places[bisect_left(places, p.span.start) : bisect_left(places, p.span.end)]
    }


def unsure_words(
    marks: Marks, places: list[tuple[int, int]], provisions: Sequence[Provision], why: str
) -> list[Doubt]:
    doubts = []
    holders = _holders(provisions, (start for start, _ in places))
    for start, end in places:
        holder = holders.get(start)
        if holder and holder.old and holder.new:
            doubts.append((f'"{marks.body.text[start:end]}" in {holder.new.address} {why}', start, end))
    return doubts


def damage_done(marks: Marks, letters: list[tuple[int, int]], provisions: Sequence[Provision]) -> list[Doubt]:
    text = marks.body.text
    places = (*(end - 1 for _, end in letters), *(start for start, _ in marks.foreign))
    holders = _holders(provisions, (*places, *marks.formulas, *marks.unbalanced))

    def within(offset: int) -> str:
        holder = holders.get(offset)
        wording = holder and (holder.new or holder.old)
        return f" in {wording.address}" if wording else ""

    doubts = [
        (f'a letter is lost{within(end - 1)}: nothing replaces the first of "[{text[start:end]}"', start, end)
        for start, end in letters
    ]
    doubts += [
        (f"brackets{within(offset)} are read as part of a formula, but may delete", offset, offset + 1)
        for offset in marks.formulas
    ]
    doubts += [
        (f'another filing\'s change{within(start)} is not applied: "{text[start:end][:60]}"', start, end)
        for start, end in marks.foreign
    ]
    for offset in marks.unbalanced:
        near = " ".join(text[max(offset - 20, 0) : offset + 30].split())
        doubts.append(
            (f'an unbalanced bracket{within(offset)} deletes nothing: "{near}"', offset, offset + 1)
        )
    return doubts


def is_changed_line(marks: Marks, line: Line) -> bool:
    """A title may be underlined only because it is a title."""
    is_added = marks.has(ADDED, line.start, line.end) and not is_title(line.text)
    return is_added or marks.has(DELETED, line.start, line.end)


def unplaced(
    marks: Marks, old: Sequence[Tree], new: Sequence[Tree], paragraphs: Sequence[Paragraph]
) -> list[Doubt]:
    """Changes that are in no rule, as in the title of a rulebook's part."""
    doubts: dict[int, Doubt] = {}
    sides: dict[Side, Sequence[Tree]] = {"new": new, "old": old}
    for side, trees in sides.items():
        placed = {line.paragraph.start for tree in trees for line in tree.rule.lines}
        placed |= {marks.body.paragraph_at(offset).start for tree in trees for offset in tree.rule.heading.at}
        for line in read_side(marks, paragraphs, side) if trees else ():
            if line.paragraph.start not in placed and is_changed_line(marks, line):
                doubts[line.start] = (
                    f'a change belongs to no provision: "{line.text[:60]}"',
                    line.start,
                    line.end,
                )
    return list(doubts.values())


def elisions(provisions: Sequence[Provision]) -> list[Doubt]:
    """Where a provision that changes is printed only in part."""
    return [
        (f"part of {p.new.address} is left out, so its text is partial", p.span.start, p.span.end)
        for p in provisions
        if p.new and GAP in (p.new.text or "") and (p.old != p.new or p.marks_lost)
    ]


def assumptions(stretch: Stretch, is_lost: bool) -> list[Doubt]:
    name = stretch.heading or "the rule text"
    messages = []
    if stretch.assumed and not stretch.legend_text:
        messages.append(f"{name} has no legend; underlines are read as additions and brackets as deletions")
    elif stretch.assumed:
        marks, kind = ("underlines", "additions") if stretch.assumed.added else ("brackets", "deletions")
        messages.append(f"the legend of {name} names no mark for {kind}; {marks} are read as such")
    if is_lost:
        messages.append(f"the marks of additions are lost in {name}, so the old text is not certain")
    if not stretch.against_rule_in_force:
        messages.append(f"{name} is not marked against the rule in force, and amends nothing")
    return [(message, stretch.start, stretch.paragraphs[0].end) for message in messages]
