"""Searching the Federal Register's API, whose paging cannot be trusted to reach the end."""

from collections.abc import Iterator
from datetime import date, timedelta
from urllib.parse import urlencode

import msgspec

from ruleline._fetch.client import Client, Failed, WrongContent
from ruleline._fetch.sources import Service
from ruleline_core.registry import file_number, find_file_numbers, sro_by_name, sro_of_file_number

FIRST_DAY = date(1994, 1, 1)  # of the API's holdings

_PER_PAGE = 1000
_LAST_PAGE = 50
_MOST_RESULTS = 10_000
_SUBJECTS = ("self-regulatory organization", "self regulatory organization", "joint industry plan")


class Record(msgspec.Struct, frozen=True):
    """One document. Its fields are named as in the API, which may give null for most."""

    document_number: str
    publication_date: date
    title: str | None = None
    citation: str | None = None
    docket_ids: tuple[str | None, ...] | None = None
    full_text_xml_url: str | None = None
    raw_text_url: str | None = None
    pdf_url: str | None = None

    @property
    def file_numbers(self) -> list[str]:
        found = []
        for docket in filter(None, self.docket_ids or ()):
            whole = file_number(docket)
            found += [whole] if whole else [number for number, _, _ in find_file_numbers(docket)]
        return found

    @property
    def sros(self) -> set[str]:
        """The codes that its file numbers and its title give. Some records have no file number."""
        named = map(sro_by_name, (self.title or "").replace(":", ";").split(";"))
        return {sro.code for sro in (*map(sro_of_file_number, self.file_numbers), *named) if sro}

    @property
    def is_rule_filing(self) -> bool:
        numbered = any(map(sro_of_file_number, self.file_numbers))
        return numbered or (self.title or "").lower().startswith(_SUBJECTS)

    @property
    def forms(self) -> list[tuple[str, str]]:
        """Each suffix with its address, the one that keeps the most marks first."""
        forms = ((".xml", self.full_text_xml_url), (".txt", self.raw_text_url), (".pdf", self.pdf_url))
        return [(suffix, url) for suffix, url in forms if url]


class _Page(msgspec.Struct, frozen=True):
    count: int
    results: tuple[Record, ...] | None = None


def _read_page(data: bytes) -> _Page:
    try:
        return msgspec.json.decode(data, type=_Page)
    except (msgspec.DecodeError, UnicodeDecodeError):
        raise WrongContent("the Register's API sent something other than search results") from None


def same_filing(one: str, other: str) -> bool:
    """Whether two file numbers differ at most in their leading zeros."""
    parts = [[part.lstrip("0") for part in number.split("-")] for number in (one, other)]
    return parts[0] == parts[1]


class Register:
    def __init__(self, client: Client, service: Service) -> None:
        self._client = client
        self._service = service

    def published(self, first: date, last: date) -> Iterator[Record]:
        """The SEC's documents on SROs' rules, oldest first."""
        return (record for record in self._search({}, first, last) if record.is_rule_filing)

    def of_filing(self, number: str, first: date, last: date) -> list[Record]:
        """A filing's own releases, without those that only cite it or have a longer number."""
        # The docket search can miss a number that was printed with other dashes or spaces.
        for conditions in ({"conditions[docket_id]": number}, {"conditions[term]": f'"{number}"'}):
            found = self._search(conditions, first, last)
            if own := [each for each in found if any(same_filing(number, n) for n in each.file_numbers)]:
                return own
        return []

    def _search(self, conditions: dict[str, str], first: date, last: date) -> Iterator[Record]:
        """Every hit. A range of days whose pages do not give all that it counts is halved."""
        page = self._page(conditions, first, last, 1)
        count, size = page.count, len(page.results or ())
        found = {record.document_number: record for record in page.results or ()}
        if count and not size:
            raise Failed(f"the Register's API counts {count} documents and lists none")
        if count <= min(size * _LAST_PAGE, _MOST_RESULTS) or first == last:
            for index in range(2, _LAST_PAGE + 1):
                if (known := len(found)) >= count:
                    break
                page = self._page(conditions, first, last, index)
                found |= {record.document_number: record for record in page.results or ()}
                if len(found) == known:
                    break
        if len(found) >= count or first == last:
            yield from sorted(found.values(), key=lambda record: record.publication_date)
            if len(found) < count:
                raise Failed(
                    f"the Register's API lists only {len(found)} of its {count} documents of {first}"
                )
        else:
            middle = first + (last - first) // 2
            yield from self._search(conditions, first, middle)
            yield from self._search(conditions, middle + timedelta(days=1), last)

    def _page(self, conditions: dict[str, str], first: date, last: date, index: int) -> _Page:
        query = {
            **conditions,
            "conditions[agencies][]": "securities-and-exchange-commission",
            "conditions[publication_date][gte]": first,
            "conditions[publication_date][lte]": last,
            "fields[]": Record.__struct_fields__,
            "order": "oldest",
            "per_page": _PER_PAGE,
            "page": index,
        }
        url = f"{self._service.url}/api/v1/documents.json?{urlencode(query, doseq=True)}"
        return self._client.get(url, _read_page, self._service)
