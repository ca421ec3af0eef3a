"""What a redline does to each provision."""

import re

from ruleline_core.amendment import Amendment, Op, Origin, ValueChange
from ruleline_core.figures import changed_values, find_figures
from ruleline_core.provision import Evidence, Mark, Provision

_LONGEST_FIGURE = 3  # in words: "December 31, 2018"


def amendment_of(provision: Provision, are_marks_lost: bool) -> Amendment | None:
    """The change to one provision. With its marks lost, whatever is printed in full may have changed."""
    old, new, span = provision.old, provision.new, provision.span
    if old is None:
        assert new is not None
        return Amendment(new.address, Op.ADD, Origin.REDLINE, span, None, None, new.text, not are_marks_lost)
    is_certain = old.evidence is Evidence.EXACT
    if new is None:
        return Amendment(old.address, Op.DELETE, Origin.REDLINE, span, None, old.text, None, is_certain)
    moved_to = new.address if new.address != old.address else None
    if not (moved_to or provision.marks_lost or (old.text, old.title) != (new.text, new.title)):
        return None
    op = Op.MOVE if moved_to else Op.AMEND
    return Amendment(
        old.address, op, Origin.REDLINE, span, moved_to, old.text, new.text, is_certain, _values(provision)
    )


def _values(provision: Provision) -> tuple[ValueChange, ...]:
    old, new = provision.old, provision.new
    if not (old and old.text and new and new.text) or old.text == new.text:
        return ()
    return changed_values(_without_new_figures(provision) if provision.marks_lost else old.text, new.text)


def _without_new_figures(provision: Provision) -> str:
    """The old text less each figure that directly follows a deleted one: "[60]180 months" had 60."""
    pieces = []
    deleted = ""
    for segment in provision.segments:
        if segment.mark is Mark.DELETED:
            deleted += segment.text
        elif segment.mark is Mark.KEPT:
            count = len(deleted.split())
            words = rf" ?(?:\S+ ){{{count - 1}}}\S*[\w%]" if 0 < count <= _LONGEST_FIGURE else None
            heir = re.match(words, segment.text) if words else None
            if heir and _is_figure(deleted) and _is_figure(heir[0]):
                pieces += [deleted.rstrip(), segment.text[heir.end() :]]
            else:
                pieces += [deleted, segment.text]
            deleted = ""
    return "".join(pieces) + deleted


def _is_figure(words: str) -> bool:
    return any(map(str.isdigit, words)) or bool(find_figures(f"{words.strip()} days"))
