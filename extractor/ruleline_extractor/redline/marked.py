"""One stretch of marked text, read into provisions and amendments."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ruleline_core.amendment import Amendment
from ruleline_core.body import Paragraph
from ruleline_core.document import Caveat, Document
from ruleline_core.provision import GAP, Provision, Redline
from ruleline_extractor.redline.amendments import amendment_of
from ruleline_extractor.redline.footnotes import add_footnotes, footnotes_within
from ruleline_extractor.redline.items import opens_with_label
from ruleline_extractor.redline.lost import are_marks_lost, lost_letters, mark_additions, mark_replacements
from ruleline_extractor.redline.marks import DELETED, Marks
from ruleline_extractor.redline.nodes import Doubt, Tree
from ruleline_extractor.redline.pairing import Pair, pair_nodes
from ruleline_extractor.redline.provisions import Source
from ruleline_extractor.redline.rules import Rule, heading_of, split_rules
from ruleline_extractor.redline.sides import Side, read_side
from ruleline_extractor.redline.stretches import Stretch
from ruleline_extractor.redline.typography import mark_bare_labels, unmark_headings

_NAMED_RULE = re.compile(r"\bRule (\d+[A-Z]*(?:\.\d+[A-Z]*)?(?:-[A-Z]\b)?)(?![\w-])")


@dataclass(frozen=True, slots=True)
class Marked:
    redline: Redline
    amendments: tuple[Amendment, ...]
    warnings: tuple[Caveat, ...]


def read_marked(document: Document, stretch: Stretch, book: str) -> Marked:
    body, paragraphs = document.body, stretch.paragraphs
    marks = Marks.none(body)
    marks.read(paragraphs, stretch.legend)
    notes = footnotes_within(document, stretch)
    for _, paragraph in notes:
        marks.read([paragraph], stretch.legend)
    unmark_headings(marks, paragraphs)
    is_lost = are_marks_lost(marks, paragraphs, stretch.legend, document.format)
    doubts: list[Doubt] = []
    unheaded = _unheaded_rule(marks, stretch, doubts)

    def rules(side: Side) -> list[Rule]:
        return split_rules(read_side(marks, paragraphs, side), unheaded)

    if is_lost or any(paragraph.ocr for paragraph in paragraphs):
        mark_replacements(marks, paragraphs)
    new = [Tree(rule, book) for rule in rules("new")]
    if is_lost:
        mark_additions(marks, rules("old"), new)
    elif not marks.is_tracked:
        mark_bare_labels(marks, new, stretch.end)
    old = [Tree(rule, book) for rule in rules("old")]
    add_footnotes(marks, notes, old, "old")
    add_footnotes(marks, notes, new, "new")

    letters = lost_letters(marks, paragraphs[0].start, stretch.end, is_lost)
    source = Source(marks, is_lost, sorted([*marks.unbalanced, *(end - 1 for _, end in letters)]))
    pairs = _without_bare_headings(pair_nodes(old, new, marks), [*old, *new])
    provisions = tuple(source.provision(*pair) for pair in pairs)
    doubts += [doubt for tree in new for doubt in tree.doubts]
    places = {start for _, start, _ in doubts}
    doubts += [doubt for tree in old for doubt in tree.doubts if doubt[1] not in places]
    doubts += _damage(marks, letters, provisions) + _elisions(provisions) + _unplaced(marks, old, paragraphs)
    if provisions:
        doubts += _assumptions(stretch, is_lost)
    changes = (amendment_of(p, is_lost) for p in provisions if stretch.against_rule_in_force)
    span = body.span(stretch.start, stretch.end)
    return Marked(
        Redline(provisions, span, stretch.heading, stretch.legend_text, stretch.against_rule_in_force),
        tuple(filter(None, changes)),
        tuple(Caveat(message, body.span(*place)) for message, *place in sorted(doubts, key=lambda d: d[1])),
    )


def _unheaded_rule(marks: Marks, stretch: Stretch, doubts: list[Doubt]) -> str | None:
    """The rule of any changes above the first heading, if the words that lead up to them name just one."""
    sides: tuple[Side, Side] = ("old", "new")
    above = []
    for side in sides:
        for line in read_side(marks, stretch.paragraphs, side):
            if heading_of(line):
                break
            above.append(line)
    is_changed = any(marks.has(DELETED, line.start, line.end) for line in above)
    if not (is_changed or any(opens_with_label(line.text) for line in above)):
        return None
    named = set(_NAMED_RULE.findall(stretch.preamble))
    place = above[0].start, above[-1].end
    if len(named) == 1:
        doubts.append(
            (f"rule text has no heading; it is taken to be Rule {min(named)}, named above it", *place)
        )
        return str(min(named))
    doubts.append(("rule text has no heading that names its rule, and is left unread", *place))
    return None


def _without_bare_headings(pairs: list[Pair], trees: Sequence[Tree]) -> list[Pair]:
    """A chapter's or a series' heading above the rule that changes is no provision, unless it changes too."""
    bare = {tree.root for tree in trees if len(tree.nodes) == 1 and not tree.root.parts}
    return [
        (old, new)
        for old, new in pairs
        if not (old and new and {old, new} <= bare and (old.address, old.title) == (new.address, new.title))
    ]


def _damage(marks: Marks, letters: list[tuple[int, int]], provisions: Sequence[Provision]) -> list[Doubt]:
    text = marks.body.text

    def within(offset: int) -> str:
        holder = next((p for p in reversed(provisions) if p.span.covers(offset)), None)
        wording = holder and (holder.new or holder.old)
        return f" in {wording.address}" if wording else ""

    doubts = [
        (f'a letter is lost{within(end - 1)}: nothing replaces the first of "[{text[start:end]}"', start, end)
        for start, end in letters
    ]
    for offset in marks.unbalanced:
        near = " ".join(text[max(offset - 20, 0) : offset + 30].split())
        doubts.append(
            (f'an unbalanced bracket{within(offset)} deletes nothing: "{near}"', offset, offset + 1)
        )
    return doubts


def _unplaced(marks: Marks, old: Sequence[Tree], paragraphs: Sequence[Paragraph]) -> list[Doubt]:
    """Deletions that are in no rule, as in the title of a rulebook's part."""
    placed = {line.paragraph.start for tree in old for line in tree.rule.lines}
    placed |= {marks.body.paragraph_at(offset).start for tree in old for offset in tree.rule.heading.at}
    return [
        (f'a change belongs to no provision: "{line.text[:60]}"', line.start, line.end)
        for line in read_side(marks, paragraphs, "old")
        if old and line.paragraph.start not in placed and marks.has(DELETED, line.start, line.end)
    ]


def _elisions(provisions: Sequence[Provision]) -> list[Doubt]:
    """Where a provision that changes is printed only in part."""
    return [
        (f"part of {p.new.address} is left out, so its text is partial", p.span.start, p.span.end)
        for p in provisions
        if p.new and GAP in (p.new.text or "") and (p.old != p.new or p.marks_lost)
    ]


def _assumptions(stretch: Stretch, is_lost: bool) -> list[Doubt]:
    name = stretch.heading or "the rule text"
    messages = []
    if stretch.legend.marks and not stretch.legend_text:
        messages.append(f"{name} has no legend; underlines are read as additions and brackets as deletions")
    if is_lost:
        messages.append(f"the marks of additions are lost in {name}, so the old text is not certain")
    if not stretch.against_rule_in_force:
        messages.append(f"{name} is not marked against the rule in force, and amends nothing")
    return [(message, stretch.start, stretch.paragraphs[0].end) for message in messages]
