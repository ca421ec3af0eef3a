"""A rule's outline on one day, as the rows of its page."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from markupsafe import Markup

from ruleline_core.address import Address
from ruleline_graph.records import Edge, Passage, Version
from ruleline_site import urls, wording
from ruleline_site.inline import Layered, Stretch, tag
from ruleline_site.links import Citing

_MOST_DEPTH = 6


@dataclass(slots=True)
class Row:
    """A provision, or a run of provisions of which nothing is known: then `stubs` has them all."""

    version: Version
    html: Markup = field(default_factory=Markup)
    stubs: list[Address] = field(default_factory=list)
    told: list[Passage] = field(default_factory=list)
    told_above: Address | None = None  # it is described only by a passage that is shown there
    notes: list[int] = field(default_factory=list)
    blamed: bool = False  # it opens a run of rows with one source

    @property
    def anchor(self) -> str:
        return urls.anchor(self.version.address)

    @property
    def depth(self) -> int:
        return min(max(len(self.version.address.path) - 1, 0), _MOST_DEPTH)

    @property
    def label(self) -> str:
        """A definition's term and a footnote's number are too long for the labels' column."""
        path = self.version.address.path
        return (
            "" if not path else "¶" if path[-1].startswith(', "') else path[-1].replace(", Footnote", "fn.")
        )


@dataclass(slots=True)
class Outline:
    rows: list[Row]
    notes: list[str]  # each once, however many provisions it is on
    contents: list[tuple[Row, str]]


def outline(versions: Sequence[Version], terms: Sequence[Edge], citing: Citing) -> Outline:
    known = {
        above for v in versions if v.text or v.descriptions for above in (v.address, *v.address.ancestors)
    }
    used: dict[str, list[Edge]] = {}
    for edge in terms:
        used.setdefault(edge.source, []).append(edge)
    rows: list[Row] = []
    notes: dict[str, int] = {}
    told: dict[str, Address] = {}
    last_source = None
    for version in versions:
        address = version.address
        if address not in known and version.evidence != "exact" and not version.notes and address.path:
            if rows and rows[-1].stubs and len(address.path) >= len(rows[-1].stubs[0].path):
                rows[-1].stubs.append(address)
            else:
                rows.append(Row(version, stubs=[address]))
            last_source = None
            continue
        row, remarks = Row(version), []
        if version.text:
            cited = list(citing.citations(version, here=True))
            remarks = [remark for _, remark in cited if remark]
            links = [stretch for stretch, _ in cited]
            heading = _heading(version.text)
            links += _terms(
                version.text, used.get(address, ()), [*heading, *links, *_defined(version)], citing
            )
            row.html = Layered(version.text, links, heading).blocks()
        elif version.evidence != "exact":  # an exact one has no words of its own
            row.told = [passage for passage in version.descriptions if passage.text not in told]
            if version.descriptions and not row.told:
                row.told_above = told[version.descriptions[0].text]
            told.update((passage.text, address) for passage in row.told)
        if version.expires:
            remarks.append(f"It sets or rests on a pilot whose stated end is {wording.day(version.expires)}.")
        row.notes = [
            notes.setdefault(note, len(notes) + 1) for note in dict.fromkeys((*version.notes, *remarks))
        ]
        if version.text or (version.filing and row.told):
            source = (
                version.filing,
                version.source and version.source.document,
                version.start,
                version.known_through,
            )
            row.blamed, last_source = source != last_source, source
        rows.append(row)
    return Outline(rows, list(notes), list(_contents(rows)))


def _heading(text: str) -> list[Stretch]:
    heading = wording.run_in_heading(text)
    return [tag("b", 0, len(heading) + text.startswith(".", len(heading)))] if heading else []


def _defined(version: Version) -> list[Stretch]:
    """Where the provision names a term that it defines: a word of that is no use of another term."""
    places = ((term, (version.text or "").find(term)) for term in version.defines)
    return [Stretch(at, at + len(term), "") for term, at in places if at >= 0]


def _terms(text: str, uses: Sequence[Edge], taken: list[Stretch], citing: Citing) -> list[Stretch]:
    """The first use of each defined term, the longer terms first."""
    found: list[Stretch] = []
    for edge in sorted(uses, key=lambda edge: -len(edge.term or "")):
        for use in re.finditer(
            rf"(?<![\w-]){re.escape(edge.term or '')}(?:e?s)?(?![\w-])", text, re.IGNORECASE
        ):
            if all(other.end <= use.start() or other.start >= use.end() for other in (*taken, *found)):
                found += filter(None, [citing.term(edge.target, edge.written, *use.span())])
                break
    return found


def _contents(rows: Sequence[Row]) -> Iterator[tuple[Row, str]]:
    for row in rows:
        version = row.version
        if len(version.address.path) == 1 and not row.stubs:
            words = version.text or ""
            named = version.address.label.strip('"') if row.label == "¶" else None
            yield (
                row,
                named
                or wording.run_in_heading(words)
                or wording.clipped(words, 40)
                or ("described" if version.descriptions else ""),
            )
