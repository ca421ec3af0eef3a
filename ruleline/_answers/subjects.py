"""What a typed name means: a filing, a provision or a rulebook."""

from collections.abc import Sequence
from contextlib import suppress
from difflib import get_close_matches

from ruleline_core.address import Address
from ruleline_core.errors import NotFound
from ruleline_core.registry import file_number, find_sro
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Filing

UNFINISHED = "An ingest is unfinished; documents may be missing."


def filing_or_address(kb: KnowledgeBase, typed: str) -> Filing | Address:
    if file_number(typed.partition("@")[0]):
        return kb.filing(typed)
    try:
        return kb.resolve(typed)
    except NotFound:
        with suppress(NotFound):
            return kb.filing(typed)  # a release's number
        raise


def book(kb: KnowledgeBase, typed: str | None) -> str | None:
    """An SRO's code. A misspelt filter must not pass for an empty answer."""
    if typed is None:
        return None
    if sro := find_sro(typed):
        return sro.code
    loaded = {code.lower(): code for code in kb.books()}
    if typed.lower() not in loaded:
        near = [loaded[code] for code in get_close_matches(typed.lower(), loaded)]
        raise NotFound(f"{typed!r} is not an SRO's code or name", near)
    return loaded[typed.lower()]


def idle_proposals(kb: KnowledgeBase, proposals: Sequence[str], *addresses: Address) -> tuple[str, ...]:
    """A note for each tried proposal that leaves these rules alone, so that nobody thinks it was applied."""
    rules, notes = {address.rule for address in addresses}, []
    for filing in map(kb.filing, proposals):
        ends = (end for c in filing.changes for end in (c.amendment.target, c.amendment.moved_to) if end)
        if rules.isdisjoint(end.rule for end in ends):
            notes.append(f"No loaded change of {filing.number} is to {' or '.join(sorted(rules))}.")
    return tuple(notes)


def store_notes(kb: KnowledgeBase) -> tuple[str, ...]:
    return (UNFINISHED,) if kb.unfinished() else ()
