"""Finding a filing's Exhibit 5 on the SEC's listing pages."""

import re
from dataclasses import dataclass
from urllib.parse import quote, urlencode, urljoin

from selectolax.lexbor import LexborHTMLParser, LexborNode

from ruleline._fetch.client import Client, Failed, Missing, WrongContent
from ruleline._fetch.content import checked
from ruleline._fetch.register import same_filing
from ruleline._fetch.sources import Service, settings
from ruleline_core.registry import find_file_numbers, sro_of_file_number

_EXHIBIT_TEXT = re.compile(r"\bExhibits?\s5(?!\d)", re.IGNORECASE)  # also 5A, 5B
_EXHIBIT_FILE = re.compile(r"-ex5[a-z]?\.\w+$", re.IGNORECASE)
_PAGES = 20  # a search for one file number should have one


@dataclass(frozen=True, slots=True)
class Listing:
    releases: list[tuple[list[str], list[str]]]  # each row's file numbers and links to Exhibit 5
    next_page: str | None


def read_listing(data: bytes) -> Listing:
    page = LexborHTMLParser(checked(data, ".html")[0])
    if not page.css_first("[name=file_number]") and not page.css_first("table thead"):
        raise WrongContent("the SEC's page is not a listing of filings; its layout may have changed")
    releases = []
    for row in page.css("tbody tr"):
        # The first cell with a file number is the row's own; its details may cite others.
        cells = ([number for number, _, _ in find_file_numbers(_words(cell))] for cell in row.css("td"))
        releases.append((next(filter(None, cells), []), _exhibit_links(row)))
    following = page.css_first("a[rel=next]")
    return Listing(releases, following.attributes.get("href") if following else None)


def _words(node: LexborNode) -> str:
    return " ".join(node.text(separator=" ").split())


def _exhibit_links(node: LexborNode) -> list[str]:
    links = ((link.attributes.get("href") or "", _words(link)) for link in node.css("a[href]"))
    return [href.strip() for href, text in links if _EXHIBIT_TEXT.match(text) or _EXHIBIT_FILE.search(href)]


def _read_own_page(data: bytes) -> list[str]:
    body = LexborHTMLParser(checked(data, ".html")[0]).body
    return _exhibit_links(body) if body else []


def exhibits(client: Client, sec: Service, number: str) -> list[str]:
    """The address of each Exhibit 5 of a filing: the first notice's, and any amendment's."""
    root, sro = sec.url + settings("listings")["root"], sro_of_file_number(number)
    path = settings("listings")["own"].get(sro and sro.code, settings("listings")["exchanges"])
    url = f"{root}/{path}?{urlencode({'file_number': number, 'year': 'All', 'month': 'All'})}"
    rows: list[list[str]] = []
    for _ in range(_PAGES):
        listing = client.get(url, read_listing, sec)
        rows += [links for numbers, links in listing.releases if any(same_filing(number, n) for n in numbers)]
        if not listing.next_page:
            break
        url = _joined(url, listing.next_page)
    else:
        raise Failed(f"the SEC's listing for this file number runs past {_PAGES} pages")
    if not rows:  # clearing agencies and the MSRB are on neither list, but each filing has a page
        url = f"{root}/{quote(number.lower().replace(' ', '-'), safe='')}"
        try:
            rows = [client.get(url, _read_own_page, sec)]
        except Missing:
            return []
    return list(dict.fromkeys(_joined(url, link) for links in rows for link in links))


def _joined(page: str, link: str) -> str:
    try:
        return urljoin(page, link)
    except ValueError:
        raise Failed(f"the SEC's page has a broken link: {link!r}") from None
