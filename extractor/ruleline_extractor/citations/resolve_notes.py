"""`Id.` and `supra note 3`: resolved only where the note that they point to leaves no doubt."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace

from ruleline_core.citation import Authority
from ruleline_core.document import Footnote
from ruleline_extractor.citations.mention import BackReference, Finding

# A source that has no address: a comment letter, a web page, a report.
_OTHER_SOURCE = re.compile(r"\b[Ll]etters?\b|https?:|www\.|\bavailable at\b")
_SIGNAL = re.compile(r"\b(?:See|see also|Cf\.)\s")
_OPENS_WITH_SIGNAL = re.compile(
    r"(?:^|\b(?:See|see|also|Cf\.|e\.g\.),? )(?:proposed |current )?$", re.IGNORECASE
)
_PARALLEL = (Authority.REGISTER, Authority.FILING)
_PARALLEL_GAP = 70  # characters between a release and its page or file number: a date, perhaps a pinpoint


def is_parallel(text: str, first: Finding, second: Finding) -> bool:
    """Whether the second is another name of the first: a release's Register page, or its file number."""
    gap = text[first.end : second.start] if second.start - first.end <= _PARALLEL_GAP else ";"
    return (
        second.authority in _PARALLEL
        and first.authority in (Authority.RELEASE, *_PARALLEL)
        and first.authority is not second.authority
        and not re.search(r"[;\n]|\b[Ss]ee\b|\band\b", gap)
    )


class Notes:
    """The authorities of each footnote, filled in as the back references are resolved in order."""

    def __init__(self, text: str, footnotes: Sequence[Footnote], findings: Sequence[Finding]) -> None:
        self._text = text
        self._notes = sorted(footnotes, key=lambda note: note.span.start)
        self._by_number = {note.number: note for note in reversed(self._notes)}
        self._findings = list(findings)

    def resolve(self, reference: BackReference) -> list[Finding]:
        """One finding for each authority referred to, or one with no target."""
        meant = self._earlier_note(reference) if reference.note else self._same_as_last(reference)
        place = {"start": reference.start, "end": reference.end, "relative": True}
        findings = [replace(finding, **place) for finding in meant]  # type: ignore[arg-type]
        findings = findings or [
            Finding(reference.start, reference.end, Authority.RELEASE, None, relative=True)
        ]
        index = bisect_right(self._findings, reference.start, key=lambda finding: finding.start)
        self._findings[index:index] = findings
        return findings

    def _note_at(self, offset: int) -> Footnote | None:
        index = bisect_right(self._notes, offset, key=lambda note: note.span.start)
        return self._notes[index - 1] if index and self._notes[index - 1].span.covers(offset) else None

    def _authorities(self, start: int, end: int) -> list[Finding]:
        """What this stretch cites, without other names of one release or what a parenthesis mentions."""
        low, high = (bisect_left(self._findings, at, key=lambda f: f.start) for at in (start, end))
        cited = self._findings[low:high]
        kept: list[Finding] = []
        depth, position = 0, start
        for last, finding in zip([None, *cited], cited, strict=False):
            between = self._text[position : finding.start]
            depth = max(depth + between.count("(") - between.count(")"), 0)
            position = max(position, finding.start)
            if not (last and is_parallel(self._text, last, finding)) and not (depth and kept):
                kept.append(finding)
        # Where the note also talks, its authorities are those that it opens with or points to with "See".
        signalled = [
            f for f in kept if _OPENS_WITH_SIGNAL.search(self._text[max(start, f.start - 25) : f.start])
        ]
        if signalled:
            kept = [f for f in kept if f in signalled or self._is_listed(f, kept)]
        return kept

    def _is_listed(self, finding: Finding, others: list[Finding]) -> bool:
        """Whether it carries on a string of citations."""
        before = self._text[max(finding.start - 12, 0) : finding.start]
        return finding is not others[0] and (
            before.endswith(("; ", ", ", "and ", "or "))
            or finding.start <= others[others.index(finding) - 1].end + 1
        )

    def _same_as_last(self, reference: BackReference) -> list[Finding]:
        note = self._note_at(reference.start)
        if note is None:
            start, end = self._text.rfind("\n", 0, reference.start) + 1, reference.start
            return self._certain(self._authorities(start, end)[-1:], end)
        if in_note := self._authorities(note.span.start, reference.start):
            return self._certain(in_note[-1:], reference.start)
        previous = self._by_number.get(str(int(note.number) - 1)) if note.number.isdecimal() else None
        if previous is None or _OTHER_SOURCE.search(self._text, note.span.start, reference.start):
            return []
        meant = _distinct(self._authorities(previous.span.start, previous.span.end))
        if not meant or _OTHER_SOURCE.search(self._text, previous.span.start, meant[0].start):
            return []
        # After a note with several authorities, "Id." means them all; "Id. at 12" must mean one.
        has_page = " at " in self._text[reference.start : reference.end]
        return [] if has_page and len(meant) > 1 else self._certain(meant, previous.span.end)

    def _certain(self, meant: list[Finding], end: int) -> list[Finding]:
        """Nothing, if a source that has no address came after them."""
        if not meant or not all(finding.target for finding in meant):
            return []
        later = self._text[meant[-1].end : end].rstrip().removesuffix("See").removesuffix("See also")
        return [] if _SIGNAL.search(later) or re.search(r"\b[Ll]etter\b", later) else meant

    def _earlier_note(self, reference: BackReference) -> list[Finding]:
        note = self._by_number.get(reference.note or "")
        if note is None or reference.doubted or note.span.covers(reference.start):
            return []
        cited = [finding for finding in self._authorities(note.span.start, note.span.end) if finding.target]
        name = reference.short_name
        if name is None:
            is_about_letters = cited and _OTHER_SOURCE.search(self._text, note.span.start, cited[0].start)
            return [] if is_about_letters else _distinct(cited)
        if _OTHER_SOURCE.search(name):
            return []
        # A short name is given just after its authority: Release No. 80720 ... ("Approval Order").
        given = self._text.find(f'"{name}"', note.span.start, note.span.end)
        if given >= 0:
            return self._certain([finding for finding in cited if finding.start < given][-1:], given)
        releases = _distinct([finding for finding in cited if finding.authority is Authority.RELEASE])
        return (
            releases if len(releases) == 1 and name.endswith(("Notice", "Order", "Release", "Filing")) else []
        )


def _distinct(findings: list[Finding]) -> list[Finding]:
    return list({finding.target: finding for finding in findings}.values())
