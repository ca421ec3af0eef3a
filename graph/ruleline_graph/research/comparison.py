"""Two outlines side by side: each provision with its counterpart, and the words that differ."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from ruleline_core.address import Address
from ruleline_core.provision import Evidence
from ruleline_graph.records import Passage, Version
from ruleline_graph.research.highlights import Highlight, highlights
from ruleline_graph.research.words import Piece, diff_words


class Verdict(StrEnum):
    SAME = "same"
    ADD = "add"
    DELETE = "delete"
    AMEND = "amend"
    MOVE = "move"  # relabelled or reordered, and perhaps reworded too
    UNKNOWN = "unknown"  # a text is missing, and no filing says that it changed


@dataclass(frozen=True, slots=True)
class Difference:
    """One provision on both sides.

    `pieces` is None where a side stands and its text is not known: nothing can then be marked, and the
    known side is shown as it is. `old_position` is the provision's place in the old outline.
    """

    verdict: Verdict
    old: Version | None
    new: Version | None
    pieces: tuple[Piece, ...] | None
    certain: bool  # the pieces are all that changed
    old_position: int | None = None
    displaced: bool = False  # it has left the order of its neighbours
    title: tuple[Piece, ...] = ()
    highlights: tuple[Highlight, ...] = ()
    text_went_to: tuple[Address, ...] = ()
    text_came_from: tuple[Address, ...] = ()
    explanations: tuple[Passage, ...] = ()  # the filer's prose, never rule text

    @property
    def version(self) -> Version:
        """The new side, or else the old."""
        version = self.new or self.old
        assert version is not None
        return version


@dataclass(frozen=True, slots=True)
class Comparison:
    """`differences` follow the new outline, with what is deleted where it stood."""

    differences: tuple[Difference, ...]
    notes: tuple[str, ...] = ()

    @property
    def changed(self) -> tuple[Difference, ...]:
        return tuple(found for found in self.differences if found.verdict is not Verdict.SAME)


def compare_versions(old: Sequence[Version], new: Sequence[Version]) -> Comparison:
    """Two states of the same provisions, each in outline order, paired by lineage."""
    positions = {version.lineage: position for position, version in enumerate(old)}
    pairs = {n: positions[version.lineage] for n, version in enumerate(new) if version.lineage in positions}
    return Comparison(aligned(old, new, pairs))


def verdicts(old: Sequence[Version], new: Sequence[Version]) -> Iterator[tuple[Verdict, Version, Version]]:
    """What became of each provision, with its first and last version, and no words compared."""
    earlier, kept = {version.lineage: version for version in old}, {version.lineage for version in new}
    yield from ((Verdict.DELETE, version, version) for version in old if version.lineage not in kept)
    for version in new:
        was = earlier.get(version.lineage)
        yield _verdict(was, version, True) if was else _arrival(version), was or version, version


def aligned(
    old: Sequence[Version], new: Sequence[Version], pairs: Mapping[int, int], related: bool = True
) -> tuple[Difference, ...]:
    """`pairs` gives the old position for a new one. Unless `related`, the sides share no history."""
    in_order = _longest_rising([pairs[n] for n in sorted(pairs)])
    paired = set(pairs.values())
    deleted_after: dict[int | None, list[Difference]] = defaultdict(list)
    anchor = None
    for position, version in enumerate(old):
        if position in in_order:
            anchor = position
        elif position not in paired:
            deleted_after[anchor].append(difference(Verdict.DELETE, version, None, position))
    found = deleted_after[None]
    for n, version in enumerate(new):
        if n not in pairs:
            found.append(difference(_arrival(version) if related else Verdict.ADD, None, version))
            continue
        position = pairs[n]
        displaced = position not in in_order
        verdict = Verdict.MOVE if displaced else _verdict(old[position], version, related)
        found += [difference(verdict, old[position], version, position, displaced), *deleted_after[position]]
    return tuple(found)


def difference(
    verdict: Verdict,
    old: Version | None,
    new: Version | None,
    old_position: int | None = None,
    displaced: bool = False,
) -> Difference:
    sides = [side for side in (old, new) if side]
    pieces = None
    if all(map(is_known, sides)):
        pieces = diff_words((old and old.text) or "", (new and new.text) or "")
    titles = [side.title for side in sides if side.title]  # a filing need not print a rule's title
    return Difference(
        verdict,
        old,
        new,
        pieces,
        all(side.evidence is Evidence.EXACT for side in sides),
        old_position,
        displaced,
        diff_words(titles[0] if old else "", titles[-1] if new else "") if titles else (),
        highlights(pieces) if pieces and old and new else (),
    )


def is_known(version: Version) -> bool:
    """Whether its words are known, at least in part. An exact version may have none."""
    return version.text is not None or version.evidence is Evidence.EXACT


def _arrival(version: Version) -> Verdict:
    """A provision that is only cited has not been added, just because it is first cited later."""
    only_cited = version.evidence is Evidence.UNKNOWN and version.start_unknown and not version.filing
    return Verdict.UNKNOWN if only_cited else Verdict.ADD


def _verdict(old: Version, new: Version, related: bool) -> Verdict:
    if related and old.address != new.address:
        return Verdict.MOVE
    known = is_known(old) and is_known(new)
    if (known and old.text != new.text) or (old.title and new.title and old.title != new.title):
        return Verdict.AMEND
    if old.evidence is new.evidence is Evidence.EXACT:
        return Verdict.SAME
    if not related:
        return Verdict.SAME if known else Verdict.UNKNOWN
    if (old.start, old.filing, old.source) == (new.start, new.filing, new.source):
        return Verdict.SAME
    # The filing changed it, though lost marks or mere prose do not show how.
    if old.filing != new.filing:
        return Verdict.AMEND
    return Verdict.SAME if known else Verdict.UNKNOWN


def _longest_rising(numbers: Sequence[int]) -> set[int]:
    tails: list[int] = []
    before: dict[int, int | None] = {}
    for number in numbers:
        length = bisect_left(tails, number)
        before[number] = tails[length - 1] if length else None
        tails[length : length + 1] = [number]
    found = set()
    last = tails[-1] if tails else None
    while last is not None:
        found.add(last)
        last = before[last]
    return found
