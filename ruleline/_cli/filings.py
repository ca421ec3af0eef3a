"""`ruleline filing` and `ruleline search`."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated

import typer

import ruleline
from ruleline import results
from ruleline._cli.console import DEFAULT_DB, AsOf, Db, Json, Sro, date_option, print_json
from ruleline._cli.page import Page, Words, count
from ruleline._redline.rows import change_of, place


def filing(
    number: Annotated[str, typer.Argument(metavar="FILE_NO", help="Such as SR-CBOE-2018-066.")],
    as_of: AsOf = None,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """Print one filing's status, dates and changes."""
    with ruleline.open(db) as rules:
        found = rules.filing(number, as_of=as_of)
    if as_json:
        print_json(found)
    else:
        _filing(Page(), found)


def _filing(page: Page, found: results.Filing) -> None:
    page.line(("strong", f"{found.number} is {found.status}"), f" (as of {found.as_of})")
    if found.title:
        page.line(found.title)
    page.notes(found.notes)
    page.line()
    page.facts(
        [
            ("known through", found.known_through),
            ("register", found.register),
            ("replaces", ", ".join(found.replaces)),
            ("replaced by", ", ".join(found.replaced_by)),
        ]
    )
    if found.dates:
        page.heading("Dates")
    width = max((len(milestone.event) for milestone in found.dates), default=0)
    for milestone in found.dates:
        why = milestone.reason + (f" ({place(milestone.source)})" if milestone.source else "")
        event = milestone.event.replace("-", " ").ljust(width)
        page.line(f"{milestone.day}  {event}  ", ("faint", why), indent=2, hang=width + 14)
    page.heading("Documents")
    for entry in found.documents:
        kind = entry.kind + ", truncated" * entry.truncated
        page.line(
            str(entry.dated or "undated").ljust(10),
            f"  {entry.id}  {kind}  ",
            ("faint", entry.file),
            indent=2,
        )
    amendments(page, found.amendments)


def search(
    words: Annotated[list[str], typer.Argument(metavar="QUERY", help='Words, and "quoted phrases".')],
    sro: Sro = None,
    since: Annotated[
        date | None, date_option("--since", "Only what is dated, or held, from this day.")
    ] = None,
    until: Annotated[
        date | None, date_option("--until", "Only what is dated, or held, up to this day.")
    ] = None,
    kind: Annotated[
        str | None, typer.Option("--kind", metavar="KIND", help="provision, or a kind of document.")
    ] = None,
    limit: Annotated[int, typer.Option("--limit", metavar="N", help="The most hits to give.")] = 20,
    db: Db = DEFAULT_DB,
    as_json: Json = False,
) -> None:
    """Find provisions and documents by their words."""
    with ruleline.open(db) as rules:
        found = rules.search(" ".join(words), sro=sro, since=since, until=until, kind=kind, limit=limit)
    if as_json:
        print_json(found)
    else:
        _hits(Page(), found, limit)


def _hits(page: Page, found: results.Search, limit: int) -> None:
    for position, hit in enumerate(found.hits):
        if position:
            page.line()
        page.line(
            ("strong", hit.name if hit.kind == "provision" else hit.filing or hit.name),
            "  ",
            ("faint", _about(hit)),
            hang=2,
        )
        page.line(*(_snippet(hit) if hit.snippet else [hit.title or ""]), indent=2)
    if not found.hits:
        page.line("Nothing holds all of those words.")
    elif len(found.hits) == limit:
        page.line()
        page.aside(f"These are the best {limit}; --limit gives more.")


def _about(hit: results.Hit) -> str:
    if hit.kind != "provision":
        return ", ".join(str(fact) for fact in (f"{hit.kind} {hit.name}", hit.day, hit.status) if fact)
    days = f"former text, replaced {hit.end}" if hit.end else f"rule text, known through {hit.known_through}"
    return days + (f" ({hit.source.document})" if hit.source else "")


def _snippet(hit: results.Hit) -> list[Words]:
    parts: list[Words] = []
    position = 0
    for start, end in hit.matches:
        parts += [hit.snippet[position:start], ("match", hit.snippet[start:end])]
        position = end
    return [*parts, hit.snippet[position:]]


def amendments(page: Page, changes: Sequence[results.Amendment]) -> None:
    if changes:
        page.heading(count(len(changes), "amendment"))
    for change in changes:
        moved = f" to {change.moved_to}" if change.moved_to else ""
        values = f": {', '.join(map(change_of, change.values))}" if change.values else ""
        remarks = ["described in prose"] * (change.source == "narrative")
        if change.source == "redline" and change.op != "add" and not change.before_certain:
            remarks.append("old text uncertain")
        remarks += [f"page {change.page}"] * bool(change.page)
        aside = f"  ({', '.join(remarks)})" if remarks else ""
        page.line(f"{change.op:<7}{change.target}{moved}{values}", ("faint", aside), indent=2, hang=7)
