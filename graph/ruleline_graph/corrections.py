"""What a user states where the documents are silent or misread. See docs/versions.md for the file."""

import tomllib
from dataclasses import dataclass, replace
from datetime import date
from typing import Annotated

import msgspec

from ruleline_core.address import Address
from ruleline_core.citation import Authority, Citation
from ruleline_core.document import Document
from ruleline_core.errors import NotFound, Refused
from ruleline_core.provision import Wording
from ruleline_core.registry import file_number
from ruleline_core.typed_address import read_address
from ruleline_graph.forms import docket_of, own_dockets

CORRECTED = "correction: "  # opens a `Citation.repair` that the user made
DATES = ("filed", "effective", "operative", "published", "approved", "suspended", "disapproved", "withdrawn")

_YEARS = range(1900, 3000)
_Reason = Annotated[str, msgspec.Meta(min_length=1)]


class DateCorrection(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    filing: str
    reason: _Reason
    filed: date | None = None
    effective: date | None = None
    operative: date | None = None
    published: date | None = None
    approved: date | None = None
    suspended: date | None = None
    disapproved: date | None = None
    withdrawn: date | None = None
    provisions: tuple[Address, ...] = ()  # the part of the filing that `operative` is for


class Renumbering(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    old: Address = msgspec.field(name="from")
    new: Address = msgspec.field(name="to")
    day: date = msgspec.field(name="on")
    reason: _Reason


class CitationCorrection(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    document: str  # an id or a file number
    text: str
    target: Address
    reason: _Reason

    def fits(self, citation: Citation) -> bool:
        return citation.text.split() == self.text.split()


class _File(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    dates: tuple[DateCorrection, ...] = msgspec.field(name="date", default=())
    renumberings: tuple[Renumbering, ...] = msgspec.field(name="renumbering", default=())
    citations: tuple[CitationCorrection, ...] = msgspec.field(name="citation", default=())


@dataclass(frozen=True, slots=True)
class Corrections:
    """Where two state the same thing, the later one counts."""

    dates: tuple[DateCorrection, ...] = ()
    renumberings: tuple[Renumbering, ...] = ()
    citations: tuple[CitationCorrection, ...] = ()

    def dates_of(self, number: str) -> list[DateCorrection]:
        return [found for found in self.dates if docket_of(found.filing) == docket_of(number)]

    def citations_of(self, name: str, document: Document) -> list[CitationCorrection]:
        if not self.citations:
            return []
        names = {name.upper(), *own_dockets(document)}
        return [c for c in self.citations if names & {c.document.upper(), docket_of(c.document)}]

    def applied(self, name: str, document: Document) -> Document:
        """The document with its citations' targets as the user states them."""
        mine = self.citations_of(name, document)
        if not mine:
            return document

        def corrected(citation: Citation) -> Citation:
            found = next((found for found in reversed(mine) if found.fits(citation)), None)
            if found is None:
                return citation
            repair = CORRECTED + found.reason
            return replace(
                citation, authority=Authority.RULE, target=str(found.target), repair=repair, url=None
            )

        def reworded(side: Wording | None) -> Wording | None:
            return side and replace(side, citations=tuple(map(corrected, side.citations)))

        redlines = tuple(
            replace(
                r,
                provisions=tuple(replace(p, old=reworded(p.old), new=reworded(p.new)) for p in r.provisions),
            )
            for r in document.redlines
        )
        return replace(document, citations=tuple(map(corrected, document.citations)), redlines=redlines)


def correction_of(citation: Citation) -> str | None:
    """The user's reason, if the user set this citation's target."""
    repair = citation.repair or ""
    return repair.removeprefix(CORRECTED) if repair.startswith(CORRECTED) else None


def read_corrections(*texts: str) -> Corrections:
    try:
        files = [
            msgspec.convert(tomllib.loads(text.removeprefix("\ufeff")), _File, dec_hook=_address)
            for text in texts
        ]
    except tomllib.TOMLDecodeError as error:
        raise Refused(f"the corrections are not valid TOML: {error}") from error
    except msgspec.ValidationError as error:
        raise Refused(f"a correction has a mistake: {str(error).replace('$.', '')}") from error
    corrections = Corrections(
        tuple(found for file in files for found in file.dates),
        tuple(found for file in files for found in file.renumberings),
        tuple(found for file in files for found in file.citations),
    )
    for stated in corrections.dates:
        if not file_number(stated.filing.partition("@")[0]):
            raise Refused(f"a correction names {stated.filing!r}, which is not a file number")
        if not any(getattr(stated, name) for name in DATES):
            raise Refused(f"the correction of {stated.filing} states no date; give one of {', '.join(DATES)}")
        if stated.provisions and not stated.operative:
            raise Refused(f"the correction of {stated.filing} lists provisions and no operative date")
    days = [getattr(stated, name) for stated in corrections.dates for name in DATES]
    for day in filter(None, (*days, *(moved.day for moved in corrections.renumberings))):
        if day.year not in _YEARS:
            raise Refused(
                f"a correction gives the day {day}; its year must be from {_YEARS[0]} to {_YEARS[-1]}"
            )
    for moved in corrections.renumberings:
        if moved.old == moved.new:
            raise Refused(f"a correction renumbers {moved.old} to itself")
    return corrections


def _address(_: type, typed: object) -> Address:
    try:
        book, provision = read_address(str(typed))
    except NotFound as error:
        raise ValueError(str(error)) from error
    if book is None:
        raise ValueError(f"{typed!r} does not start with an SRO's code")
    return Address(f"{book} {provision}")
