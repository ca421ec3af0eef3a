"""A provision on one day, as a tree, with what a reader must know before relying on it."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from ruleline_core.address import Address
from ruleline_graph.lineage import Trails
from ruleline_graph.records import Outcome, Version, View


def tree(address: Address, day: date, versions: Sequence[Version]) -> View | None:
    """`versions` are those of the address's rule that hold on the day, in outline order."""
    children: dict[Address | None, list[Version]] = defaultdict(list)
    for version in versions:
        children[version.address.parent].append(version)

    def grown(version: Version) -> View:
        below = tuple(map(grown, children[version.address]))
        return View(version.address, day, version, notes_on(version, day), below)

    return next((grown(version) for version in versions if version.address == address), None)


def notes_on(version: Version, day: date) -> tuple[str, ...]:
    """The version's own notes, and those that depend on the day asked about."""
    notes = list(version.notes)
    if version.proposed:
        notes.append(f"Proposed by {version.filing}, and shown as if in force.")
    elif version.known_through and day > version.known_through:
        notes.append(
            f"Known through {version.known_through}; you asked about a later day, and it may have changed."
        )
    elif version.text and not version.known_through:
        notes.append("No document dates this text, so it may not be that of the day you asked about.")
    if version.start_unknown and (version.text or version.descriptions):
        notes.append("Start unknown: it may have read differently before the first document that shows it.")
    if version.expires and day > version.expires:
        notes.append(f"The pilot is past its stated end, {version.expires}; no extension is loaded.")
    return tuple(notes)


def absence(address: Address, day: date, trails: Trails) -> list[str]:
    """Why no provision has this address on this day."""
    stays = trails.at(address)
    notes = []
    if left := [stay for stay in stays if stay.end and stay.end <= day]:
        fate = trails.follow(address, left[-1].start or date.min, day)
        what = f"Moved to {fate.address}" if fate.outcome is Outcome.MOVED else "Deleted"
        notes.append(
            f"{what} on {fate.since} by {fate.filing}." if fate.filing else f"{what} by {fate.since}."
        )
        if fate.text_went_to:
            notes.append(f"Its text is found in {', '.join(fate.text_went_to)}.")
    if start := next((stay.start for stay in stays if stay.start and stay.start > day), None):
        notes.append(f"No provision has this address until {start}.")
    return notes
