"""One stretch of marked text, read into provisions and amendments."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ruleline_core.amendment import Amendment
from ruleline_core.document import Caveat, Document
from ruleline_core.provision import Redline
from ruleline_extractor.redline.amendments import amendment_of
from ruleline_extractor.redline.doubts import (
    assumptions,
    beside_foreign_marks,
    damage_done,
    elisions,
    in_reach_of_brackets,
    in_unsure_tables,
    is_changed_line,
    unplaced,
    unsure_words,
)
from ruleline_extractor.redline.footnotes import add_footnotes, footnotes_within
from ruleline_extractor.redline.items import opens_with_label
from ruleline_extractor.redline.lost import (
    are_marks_lost,
    lost_letters,
    mark_additions,
    mark_forgotten,
    mark_replacements,
)
from ruleline_extractor.redline.marks import Marks
from ruleline_extractor.redline.nodes import Doubt, Tree
from ruleline_extractor.redline.pairing import Pair, pair_nodes
from ruleline_extractor.redline.provisions import Source
from ruleline_extractor.redline.remarks import mark_relabellings, without_remarks
from ruleline_extractor.redline.reordering import in_old_order
from ruleline_extractor.redline.rules import Rule, heading_of, split_rules
from ruleline_extractor.redline.sides import Side, read_side
from ruleline_extractor.redline.stretches import Stretch
from ruleline_extractor.redline.typography import mark_bare_labels, unmark_habits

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
    paragraphs = tuple(without_remarks(marks, paragraphs))
    unsure = unmark_habits(marks, paragraphs, stretch.legend)
    is_lost = are_marks_lost(marks, paragraphs, stretch.legend, document.format)
    mark_relabellings(marks, paragraphs)
    doubts: list[Doubt] = []
    unheaded = _unheaded_rule(marks, stretch, doubts)

    def rules(side: Side) -> list[Rule]:
        return split_rules(read_side(marks, paragraphs, side), unheaded)

    forgotten: list[tuple[int, int]] = []
    if is_lost or any(paragraph.ocr for paragraph in paragraphs):
        mark_replacements(marks, paragraphs)
    else:
        forgotten = mark_forgotten(marks, paragraphs)
    new = [Tree(rule, book) for rule in rules("new")]
    if is_lost:
        mark_additions(marks, rules("old"), new)
    elif not marks.is_tracked:
        mark_bare_labels(marks, new, stretch.end)
    old_lines = in_old_order(list(read_side(marks, paragraphs, "old")), new)
    old = [Tree(rule, book) for rule in split_rules(old_lines, unheaded)]
    add_footnotes(marks, notes, old, "old")
    add_footnotes(marks, notes, new, "new")

    letters = lost_letters(marks, paragraphs[0].start, stretch.end, is_lost)
    damage = [
        *marks.unbalanced,
        *marks.formulas,
        *in_reach_of_brackets(marks, paragraphs),
        *beside_foreign_marks(marks),
        *in_unsure_tables(paragraphs),
        *(e - 1 for _, e in letters),
    ]
    old_or_new = sorted(start for start, _ in unsure + forgotten + marks.assumed_old)
    source = Source(marks, is_lost, sorted(damage), old_or_new)
    pairs = _without_bare_headings(pair_nodes(old, new, marks), [*old, *new])
    provisions = tuple(source.provision(*pair) for pair in pairs)
    doubts += [doubt for tree in new for doubt in tree.doubts]
    places = {start for _, start, _ in doubts}
    doubts += [doubt for tree in old for doubt in tree.doubts if doubt[1] not in places]
    doubts += damage_done(marks, letters, provisions) + elisions(provisions)
    doubts += unsure_words(
        marks, unsure, provisions, "is read as new, but may be old and only set in that type"
    )
    doubts += unsure_words(marks, forgotten, provisions, "replaces a deletion, but is not marked as new")
    doubts += unsure_words(marks, marks.assumed_old, provisions, "is bold like every label, and read as old")
    doubts += unplaced(marks, old, new, paragraphs)
    if provisions:
        doubts += assumptions(stretch, is_lost and any(p.marks_lost or not p.old for p in provisions))
    changes = (amendment_of(p, is_lost) for p in provisions) if stretch.against_rule_in_force else ()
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
    is_changed = any(is_changed_line(marks, line) for line in above)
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
