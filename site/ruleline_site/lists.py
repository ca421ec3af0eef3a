"""The home page, each rulebook's pages, and the lists of everything. Only these grow with the archive."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from ruleline_core.address import Address
from ruleline_core.document import Kind
from ruleline_graph.records import Entry, Finding, Status
from ruleline_model.runtime.decision import Decision
from ruleline_site import downloads, urls, wording
from ruleline_site.downloads import News
from ruleline_site.ledger import Job, Ledger
from ruleline_site.links import Brief
from ruleline_site.render import PAGE_ROWS, Leaf, leaves, page
from ruleline_site.rule_pages import RuleSummary

_ON_HOME = 6


@dataclass(frozen=True, slots=True)
class Holdings:
    """All that the site has a page for. Filings and documents come latest first."""

    rules: list[RuleSummary]
    filings: list[Brief]
    documents: list[Entry]
    decisions: list[Decision]

    @property
    def horizon(self) -> date | None:
        """The date of the latest document. It stands in for today, on which no page may depend."""
        return next((entry.dated for entry in self.documents if entry.dated), None)


@dataclass(frozen=True, slots=True)
class Shelf:
    """A rulebook's line on the home page."""

    code: str
    rules: dict[str, int]  # by evidence
    filings: int
    documents: int
    latest: date | None

    @property
    def printed(self) -> int:
        return self.rules.get("exact", 0) + self.rules.get("partial", 0)


def write_lists(ledger: Ledger, held: Holdings, findings: Sequence[Finding], checked: date | None) -> None:
    def listed(template: str, first: str, rows: Sequence[Any], **context: object) -> None:
        for leaf in leaves(first, rows):
            ledger.unit(leaf.path, _list_page, template, leaf, context)

    pending = [filing for filing in held.filings if filing.status is Status.PROPOSED]
    decisions = [(d.sro, d.name, d.title, d.kind, not d.periods) for d in held.decisions]
    pages = {str(each.rule): urls.rule(each.rule) for each in held.rules}
    pages |= {each.number: urls.filing(each.number) for each in held.filings}
    pages |= {each.id: urls.document(each.id) for each in held.documents}
    found = [(f, pages.get(Address(f.source).rule if " " in f.source else f.source)) for f in findings]
    listed("filings.html", "lists/filings.html", held.filings, shelf=None, pending=False)
    listed("filings.html", "lists/proposals.html", pending, shelf=None, pending=True)
    listed("documents.html", "lists/documents.html", held.documents, shelf=None)
    listed("decisions.html", "lists/decisions.html", decisions)
    listed("findings.html", "lists/findings.html", found, checked=checked)
    shelves = []
    for code, book in _by_book(held).items():
        dated = book.horizon
        shelf = Shelf(
            code, Counter(r.evidence.value for r in book.rules), len(book.filings), len(book.documents), dated
        )
        shelves.append(shelf)
        listed("book.html", urls.book(code), book.rules, shelf=shelf)
        listed("filings.html", urls.book(code, "filings.html"), book.filings, shelf=shelf, pending=False)
        listed("documents.html", urls.book(code, "documents.html"), book.documents, shelf=shelf)
        ledger.unit(code, _book_feed, code, _news(book))
    changed = [filing for filing in held.filings if filing.status is Status.OPERATIVE]
    changed.sort(key=lambda filing: filing.day or date.min, reverse=True)
    busiest = max(
        held.rules,
        key=lambda each: (each.rule.number[:1].isdigit(), bool(each.title), len(each.starts)),
        default=None,
    )
    home = {
        "shelves": shelves,
        "documents": len(held.documents),
        "filings": len(held.filings),
        "first": next((entry.dated for entry in reversed(held.documents) if entry.dated), None),
        "horizon": held.horizon,
        "changed": changed[:_ON_HOME],
        "pending": pending[:_ON_HOME],
        "pending_count": len(pending),
        "findings": _by_type(findings),
        "decisions": decisions[:_ON_HOME],
        "decision_count": len(decisions),
        "example": busiest.rule if busiest else None,
    }
    ledger.unit("", _front_pages, home)


def _by_type(findings: Sequence[Finding]) -> dict[str, tuple[int, str]]:
    """How many there are of each type, and where they start."""
    found, before = {}, 0
    for type, number in Counter(finding.type for finding in findings).items():
        found[type] = number, f"{urls.numbered('lists/findings.html', before // PAGE_ROWS + 1)}#{type}"
        before += number
    return found


def _by_book(held: Holdings) -> dict[str, Holdings]:
    books: dict[str, Holdings] = defaultdict(lambda: Holdings([], [], [], []))
    for rule in held.rules:
        books[rule.rule.book].rules.append(rule)
    for filing in held.filings:
        if filing.sro:
            books[filing.sro].filings.append(filing)
    for entry in held.documents:
        for code in dict.fromkeys(filter(None, (entry.sro, *entry.also_for))):
            books[code].documents.append(entry)
    return dict(sorted(books.items(), key=lambda pair: pair[0].lower()))


def _news(book: Holdings) -> list[News]:
    news = [each for filing in book.filings for each in downloads.filing_news(filing)]
    for entry in book.documents:
        if entry.kind is Kind.EXCHANGE_NOTICE and entry.dated:
            href = urls.document(entry.id)
            news.append(News(entry.dated, href, f"Notice {entry.id}", entry.title or "", href))
    return news


def _list_page(job: Job, template: str, leaf: Leaf[Any], context: dict[str, object]) -> None:
    page(job, f"lists/{template}", leaf.path, leaf=leaf, **context)


def _book_feed(job: Job, code: str, news: list[News]) -> None:
    downloads.feed(job, urls.book(code, "feed.atom"), urls.book(code), wording.book_name(code), news)


def _front_pages(job: Job, home: dict[str, object]) -> None:
    page(job, "home.html", "index.html", **home)
