"""What a redline does to each provision."""

import re
from collections.abc import Iterator

from ruleline_core.amendment import Amendment, Op, Origin, ValueChange
from ruleline_core.figures import changed_values, find_figures
from ruleline_core.provision import Evidence, Mark, Provision

_BREAK = re.compile(r"\n|; |(?<=[a-z]{5}\.) (?=[A-Z])")
_LONGEST_FIGURE = 3  # in words: "December 31, 2018"


def amendment_of(provision: Provision, are_marks_lost: bool) -> Amendment | None:
    """The change to one provision. With its marks lost, whatever is printed in full may have changed."""
    old, new, span = provision.old, provision.new, provision.span
    if old is None:
        if new is None or (new.evidence is Evidence.UNKNOWN and new.address.path):
            return None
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
    changes = (
        change
        for before, after in _passages(provision)
        if before != after and find_figures(before)
        for change in changed_values(before, after)
    )
    return tuple(dict.fromkeys(changes))


def _passages(provision: Provision) -> Iterator[tuple[str, str]]:
    """The old and new text, cut at the breaks that both keep, so that a long table is compared row by row."""
    before = after = deleted = ""
    for segment in provision.segments:
        if segment.mark is Mark.DELETED:
            deleted += segment.text
            continue
        if segment.mark is Mark.ADDED:
            after += segment.text
            continue
        first, *rest = _BREAK.split(segment.text)
        before += _without_new_figure(deleted, first) if provision.marks_lost else deleted + first
        after, deleted = after + first, ""
        for following in rest:
            yield before, after
            before = after = following
    yield before + deleted, after


def _without_new_figure(deleted: str, following: str) -> str:
    """With marks lost, a figure that directly follows a deleted one is new: "[60]180 months" had 60."""
    count = len(deleted.split())
    if 0 < count <= _LONGEST_FIGURE and _is_figure(deleted):
        heir = re.match(rf" ?(?:\S+ ){{{count - 1}}}\S*[\w%]", following)
        if heir and _is_figure(heir[0]):
            return deleted.rstrip() + following[heir.end() :]
    return deleted + following


def _is_figure(words: str) -> bool:
    return any(map(str.isdigit, words)) or bool(find_figures(f"{words.strip()} days"))
