"""`ruleline show`, `history` and `blame`."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import Annotated

import typer

import ruleline
from ruleline import results
from ruleline._cli.console import DEFAULT_DB, All, AsOf, Db, Json, With, print_json
from ruleline._cli.page import Page, Words
from ruleline._redline.rows import CURRENCY, NOT_KNOWN, place
from ruleline._shapes.rules import currency, earliest
from ruleline_core.address import Address

Typed = Annotated[str, typer.Argument(metavar="ADDRESS", help='A rule or provision, such as "CBOE 6.42(a)".')]

_EVIDENCE = {"partial": "[partial]", "described": "[described only]", "unknown": NOT_KNOWN}


def show(
    address: Typed, as_of: AsOf = None, proposals: With = None, db: Db = DEFAULT_DB, as_json: Json = False
) -> None:
    """Print a provision and its children as they stood on one day."""
    with ruleline.open(db) as rules:
        shown = rules.show(address, as_of=as_of, proposals=proposals or ())
    if as_json:
        print_json(shown)
    else:
        _provision(Page(), shown)


def _provision(page: Page, shown: results.Provision) -> None:
    parts = list(_flat(shown))
    page.line(("strong", f"{shown.address}  {shown.title or ''}"))
    if not shown.stands:
        page.line(f"Nothing stands at this address on {shown.as_of}.")
        page.notes(shown.notes)
        return
    known_through = earliest(part.known_through for part in parts)
    latest = max(filter(None, (part.known_through for part in parts)), default=None)
    known = f"; known through {known_through}" if known_through else ""
    page.aside(
        f"On {shown.as_of}{known}" + (f", and in part through {latest}" if latest != known_through else "")
    )
    page.notes(currency(known_through, shown.as_of))
    page.notes({note: None for part in parts for note in part.notes if note.startswith("Start unknown")})
    if gaps := [part.address for part in parts if part.has_gap and part.evidence in ("exact", "partial")]:
        page.notes([f"{', '.join(gaps)} may have paragraphs that no loaded document shows."])
    for part in parts:
        depth = len(Address(part.address).path) - len(Address(shown.address).path)
        _words(page, part, Address(part.address).label if depth else "", 2 * max(depth - 1, 0), spaced=True)
    names = dict.fromkeys(_document(part) for part in parts if part.source or part.descriptions)
    if names:
        page.line()
        page.aside(f"Sources: {', '.join(names)}. `ruleline blame` gives each paragraph's.")


def history(address: Typed, everything: All = False, db: Db = DEFAULT_DB, as_json: Json = False) -> None:
    """List a provision's versions, and each revision under it."""
    with ruleline.open(db) as rules:
        found = rules.history(address)
    if as_json:
        print_json(found)
    else:
        _history(Page(), found, everything)


def _history(page: Page, found: results.History, everything: bool) -> None:
    page.line(("strong", f"History of {found.address}"))
    page.notes(found.notes)
    if found.revisions:
        page.heading("Revisions, latest first")
    for revision in page.some(found.revisions[::-1], everything):
        cause = ", ".join(revision.filings) or f"no loaded filing; seen in {', '.join(revision.documents)}"
        page.line(("strong", str(revision.day)), f"  {cause}", indent=2)
        for step in page.some(revision.changes, everything):
            page.line(
                f"{step.op:<8}{step.address}", f" to {step.moved_to}" if step.moved_to else "", indent=4
            )
    if found.proposals:
        page.heading("Proposals, not in force")
        for number in page.some(found.proposals, everything):
            page.line(number, indent=2)
    if found.versions:
        page.heading("Its own words, latest first")
    for version in page.some(found.versions[::-1], everything):
        page.line()
        page.line(("strong", f"{_days(version)}  {version.address}  {version.title or ''}"), indent=2)
        page.aside(_origin(version), indent=2)
        _words(page, version, "", 4)


def blame(
    address: Typed, as_of: AsOf = None, proposals: With = None, db: Db = DEFAULT_DB, as_json: Json = False
) -> None:
    """Name the filing behind each paragraph."""
    with ruleline.open(db) as rules:
        found = rules.blame(address, as_of=as_of, proposals=proposals or ())
    if as_json:
        print_json(found)
    else:
        _blame(Page(), found)


def _blame(page: Page, found: results.Blame) -> None:
    page.line(("strong", f"{found.address} on {found.as_of}"))
    page.notes(found.notes)
    for part in found.paragraphs:
        page.line()
        since = "proposed" if part.proposed else _days(part)
        page.line(("strong", part.address), "  ", ("faint", f"{since}; {_origin(part)}"), hang=2)
        _words(page, part, "", 2)


def _flat(provision: results.Provision) -> Iterator[results.Provision]:
    yield provision
    for child in provision.children:
        yield from _flat(child)


def _words(page: Page, version: results.Version, label: str, indent: int, spaced: bool = False) -> None:
    """Rule text is plain. Anything else is framed, so that it cannot pass for rule text."""
    tags = [_EVIDENCE.get(version.evidence), "[proposed]" if version.proposed else None]
    opening: Sequence[Words] = [("strong", label)] if label else []
    if flags := " ".join(filter(None, tags)):
        opening = [*opening, " " * bool(label), ("note", flags)]
    if spaced and (opening or version.text):
        page.line()
    page.rule_text(opening, [results.Piece("kept", version.text or "")], indent)
    for told in () if version.text else version.descriptions:
        said = " ".join(told.text.split())
        page.aside(f"> Prose in {told.source.document}, not rule text: “{said}”", indent + 2)
    page.notes((note for note in version.notes if not note.startswith(CURRENCY)), indent + 2)


def _document(version: results.Version) -> str:
    return (version.source or version.descriptions[0].source).document


def _origin(version: results.Version) -> str:
    source = version.source or next((told.source for told in version.descriptions), None)
    return (version.filing or "first filing not loaded") + (f" ({place(source)})" if source else "")


def _days(version: results.Version) -> str:
    start = "start unknown" if version.start_unknown or not version.start else f"from {version.start}"
    return f"{start}, until {version.end - timedelta(days=1)}" if version.end else start
