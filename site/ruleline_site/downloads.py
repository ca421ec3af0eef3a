"""What a page offers besides HTML: JSON, CSV, Atom, and the data that its scripts load."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from ruleline_graph.records import Filing, RuleHistory, Source
from ruleline_graph.research.spreadsheet import csv_lines
from ruleline_site import urls, wording
from ruleline_site.ledger import Job
from ruleline_site.links import Brief
from ruleline_site.render import as_json, page, script

_FEED_ENTRIES = 50
_VERSION_KEYS = ("address", "lineage", "start", "end", "evidence", "known_through", "filing", "title", "text")
_CHANGE_KEYS = ("target", "op", "moved_to", "source", "operative", "before", "before_certain", "after")
_PLACE_KEYS = ("document", "page", "span_start", "span_end")


@dataclass(frozen=True, slots=True)
class News:
    """An entry of a feed."""

    day: date
    key: str
    title: str
    summary: str
    href: str


def feed(job: Job, path: str, about: str, title: str, news: Iterable[News]) -> None:
    latest = sorted(news, key=lambda each: (each.day, each.key), reverse=True)[:_FEED_ENTRIES]
    page(job, "feed.atom", path, about=about, title=title, news=latest)


def filing_news(filing: Brief) -> list[News]:
    """A new status is a new entry, so that a reader is told of it."""
    day = filing.day or filing.filed
    title, key = f"{filing.number}: {filing.status}", f"{urls.filing(filing.number, filing.status)}"
    return [News(day, key, title, filing.subject, urls.filing(filing.number))] if day else []


def _place(source: Source | None) -> tuple[object, ...]:
    span = source.span if source else None
    return source and source.document, span and span.page, span and span.start, span and span.end


def _tables(
    job: Job,
    stem: str,
    head: dict[str, object],
    name: str,
    keys: Sequence[str],
    rows: list[tuple[object, ...]],
) -> None:
    listed = [dict(zip(keys, row, strict=True)) for row in rows]
    job.write(f"{stem}json", as_json(head | {name: listed}) + "\n")
    job.write(f"{stem}csv", "".join(csv_lines(keys, rows)))


def of_rule(
    job: Job, history: RuleHistory, title: str | None, starts: list[date | None], briefs: Mapping[str, Brief]
) -> None:
    rule = history.rule
    rows = [(*(getattr(v, key) for key in _VERSION_KEYS), *_place(v.source)) for v in history.versions]
    head: dict[str, object] = {"rule": rule, "title": title}
    _tables(job, urls.rule(rule, "versions."), head, "versions", (*_VERSION_KEYS, *_PLACE_KEYS), rows)
    versions = [
        (v.lineage, wording.pinpoint(v.address), v.start, v.end, v.evidence, v.text, v.filing)
        for v in history.versions
    ]
    if starts:
        job.write(urls.rule(rule, "dates.js"), script("dates", starts))
        job.write(urls.rule(rule, "versions.js"), script("versions", versions))
    news = [each for number in history.proposals if number in briefs for each in filing_news(briefs[number])]
    for revision in history.revisions:
        causes = [briefs[number] for number in revision.filings if number in briefs]
        summary = "; ".join(f"{cause.number}: {cause.subject}" for cause in causes)
        href = urls.changes(rule, revision.day)
        news.append(News(revision.day, href, f"{rule} changes on {wording.day(revision.day)}", summary, href))
    feed(job, urls.rule(rule, "feed.atom"), urls.rule(rule), " ".join(filter(None, (rule, title))), news)


def of_filing(job: Job, filing: Filing) -> None:
    rows = []
    for change in filing.changes:
        each = change.amendment
        what = (each.target, each.op, each.moved_to, each.origin, change.operative)
        rows.append(
            (*what, each.before, each.before_certain, each.after, *_place(Source(change.document, each.span)))
        )
    head: dict[str, object] = {"file_number": filing.number, "sro": filing.sro, "title": filing.title}
    for name in ("filed", "effective", "operative", "suspended", "disapproved", "withdrawn"):
        head[name] = (dated := getattr(filing, name)) and dated.day
    head["known_through"] = filing.known_through
    _tables(job, urls.filing(filing.number, ""), head, "amendments", (*_CHANGE_KEYS, *_PLACE_KEYS), rows)
