"""One run of `fetch`. A document that fails is reported, and the rest go on."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from functools import partial
from pathlib import Path, PurePosixPath
from urllib.parse import urlsplit

from ruleline._fetch import listings
from ruleline._fetch.client import Client, Down, Failed, Missing, WrongContent
from ruleline._fetch.content import SUFFIXES, checked
from ruleline._fetch.folder import Covered, Folder, fingerprint, stem
from ruleline._fetch.register import FIRST_DAY, Record, Register
from ruleline._fetch.request import Failure, Report, Request
from ruleline._fetch.sources import Service
from ruleline_core.errors import RulelineError

ALL_SROS = "*"
LOOK_BACK = timedelta(days=7)  # an exhibit or a document's XML can appear some days after the document


class Run:
    def __init__(
        self, request: Request, folder: Folder, client: Client, saved: Callable[[Path], None]
    ) -> None:
        self._request, self._folder, self._client, self._saved = request, folder, client, saved
        self._publisher = Service.at("register", request.register_url)
        self._sec = Service.at("sec", request.sec_url)
        self._register = Register(client, self._publisher)
        self._last = min(request.last or date.max, date.today())
        self._files: dict[Path, bool] = {}  # whether each is new
        self._failed: list[Failure] = []
        self._warnings: list[str] = []
        self._looked_up: set[str] = set()
        self._sec_is_down = False

    def report(self) -> Report:
        request = self._request
        try:
            if request.sros or not (request.file_numbers or request.urls):
                self._range()
            for number in request.file_numbers:
                with self._attempt(number):
                    self._filing(number)
            for url in request.urls:
                with self._attempt(_public(url)):
                    self._link(url, None, request.filing)
        except OSError as error:
            self._failed.append(Failure(str(self._folder.path), f"cannot be written: {error.strerror}"))
        return Report(
            tuple(path for path, is_new in self._files.items() if is_new),
            tuple(path for path, is_new in self._files.items() if not is_new),
            tuple(self._failed),
            tuple(self._warnings),
        )

    @contextmanager
    def _attempt(self, item: str) -> Iterator[None]:
        try:
            yield
        except Failed as error:
            self._failed.append(Failure(item, str(error)))

    def _range(self) -> None:
        scopes = self._request.sros or (ALL_SROS,)
        starts = {scope: self._start(scope) for scope in scopes}
        first = reached = min(starts.values())
        if first > self._last:
            raise RulelineError(f"this folder is fetched past {self._last}; give --from to go back")

        def cover(through: date) -> None:
            for scope, start in starts.items():
                if start <= through:
                    self._folder.cover(scope, Covered(start, through))

        cover(first)
        with self._attempt(f"the Register from {first} to {self._last}"):
            for record in self._register.published(first, self._last):
                day = record.publication_date
                if day > reached and not self._failed:
                    cover(reached := day)
                if any(day >= starts.get(scope, date.max) for scope in (ALL_SROS, *record.sros)):
                    self._release(record)
        if not self._failed:
            cover(self._last)

    def _start(self, scope: str) -> date:
        state = self._folder.covered()
        covered = state.get(scope) or state.get(ALL_SROS)
        if first := self._request.first:
            if covered and (first - covered.through).days > 1:
                self._warnings.append(f"the days between {covered.through} and {first} are passed over")
            return first
        if covered:
            return max(covered.since, covered.through - LOOK_BACK)
        if scope == ALL_SROS and not self._request.last:
            earlier = f" (earlier runs had --sro {', '.join(state)})" if state else ""
            raise RulelineError(
                f"say what to fetch: file numbers, --sro, --from, --catalog or --url{earlier}"
            )
        return FIRST_DAY

    def _filing(self, number: str) -> None:
        records = self._register.of_filing(number, self._request.first or FIRST_DAY, self._last)
        for record in records:
            self._release(record, number)
        if not records:
            self._exhibits(number)  # the SEC posts a filing some days before the Register prints it
            dated = " in those days" if self._request.first or self._request.last else ""
            raise Failed(f"the Register has no document with this file number{dated}")

    def _release(self, record: Record, only: str | None = None) -> None:
        name = stem(next(iter(record.file_numbers), "FR"), record.document_number)
        try:
            self._best_form(record, name)
        except Down:
            raise
        except Failed as error:
            self._failed.append(Failure(name, str(error)))
        for number in [only] if only else record.file_numbers:
            self._exhibits(number)

    def _best_form(self, record: Record, name: str) -> None:
        passed_over = []
        for suffix, url in record.forms:
            if known := self._folder.find(name, suffix):
                self._files.setdefault(known, False)
                return
            try:
                data, _ = self._client.get(url, partial(checked, expected=suffix), self._publisher)
            except (Missing, WrongContent) as error:
                passed_over.append(f"{suffix[1:].upper()}: {error}")
                continue
            published = record.publication_date.isoformat()
            self._save(name + suffix, data, published=published, register=record.citation, url=url)
            self._warnings += (f"{name}{suffix} stands in for the {cause}" for cause in passed_over)
            return
        raise Failed("; ".join(passed_over) or "the Register gives no address for its text")

    def _exhibits(self, number: str) -> None:
        wanted = self._request.exhibits and number.startswith("SR-")
        if not wanted or self._sec_is_down or number in self._looked_up:
            return
        self._looked_up.add(number)
        with self._attempt(f"Exhibit 5 of {number}"), self._asking_sec():
            links = listings.exhibits(self._client, self._sec, number)
            if not links:
                self._warnings.append(f"{number}: the SEC lists no Exhibit 5")
            for link in links:
                with self._attempt(link), self._asking_sec():
                    self._link(link, self._sec, number)

    @contextmanager
    def _asking_sec(self) -> Iterator[None]:
        try:
            yield
        except Down:
            self._sec_is_down = True
            raise

    def _link(self, url: str, service: Service | None, filing: str | None) -> None:
        """A document that is known only by its address. No redirect or header has a say in its name."""
        path = PurePosixPath(urlsplit(url).path)
        identity = fingerprint(str(path) if service else _public(url))
        name = stem(filing or "web", path.stem, identity)
        if known := self._folder.find(name, *SUFFIXES):
            self._files.setdefault(known, False)
            return
        expected = path.suffix.lower() if path.suffix.lower() in (".pdf", ".docx", ".xml") else None
        data, suffix = self._client.get(url, partial(checked, expected=expected), service)
        self._save(name + suffix, data, filing=filing, url=_public(url))

    def _save(self, name: str, data: bytes, **hints: str | None) -> None:
        path = self._folder.save(name, data, hints)
        self._files[path] = True
        self._saved(path)


def _public(url: str) -> str:
    """The address without a user name and password."""
    parts = urlsplit(url)
    return parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()
