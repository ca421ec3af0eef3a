"""Polite HTTP: paced, bounded in time, size and tries, and deaf to error pages."""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from typing import TypeVar
from urllib.parse import urljoin, urlsplit

import httpx

from ruleline._fetch.sources import Service, is_web_address
from ruleline_core.errors import RulelineError
from ruleline_extractor import limits

T = TypeVar("T")

_REDIRECTS = 5
_FAILURES_IN_A_ROW = 3
_PASSING = (408, 425, 429)


class Failed(RulelineError):
    """One request gave nothing usable."""


class Missing(Failed):
    """The server has no such document."""


class WrongContent(Failed):
    """The reply says 200 and is not what was asked for."""


class Down(Failed):
    """The host is not asked again in this run."""


class _Passing(Failed):
    def __init__(self, message: str, wait: float | None = None, *, is_throttled: bool = False) -> None:
        super().__init__(message)
        self.wait = wait
        self.is_throttled = is_throttled


@dataclass(frozen=True, slots=True)
class Patience:
    """Times are in seconds."""

    interval: float = 0.125  # between requests; the SEC allows 10 a second
    tries: int = 4
    backoff: float = 1.0  # doubled for each further try
    longest_wait: float = 300.0  # that a Retry-After may ask for
    silence: float = 30.0
    whole_reply: float = 600.0
    size: int = limits.FILE_BYTES
    sleep: Callable[[float], None] = time.sleep


class Client:
    def __init__(self, contact: str | None, patience: Patience) -> None:
        agent = f"Ruleline/{version('ruleline')} {contact or ''}".strip()
        self._http = httpx.Client(headers={"User-Agent": agent}, timeout=patience.silence)
        self._patience = patience
        self._last_request = float("-inf")
        self._failures: Counter[str] = Counter()
        self._down: dict[str, str] = {}

    def close(self) -> None:
        self._http.close()

    def get(self, url: str, read: Callable[[bytes], T], service: Service | None) -> T:
        """What `read` makes of the reply. If it raises `WrongContent`, the request is tried again."""
        host = service.title if service else urlsplit(url).netloc.rpartition("@")[2]
        if host in self._down:
            raise Down(self._down[host])
        tries = 0
        while True:
            tries += 1
            try:
                found = read(self._download(url, service))
            except Down as error:
                raise self._give_up(host, str(error)) from None
            except (_Passing, WrongContent) as error:
                self._wait_or_raise(host, error, tries)
            else:
                self._failures[host] = 0
                return found

    def _wait_or_raise(self, host: str, error: Failed, tries: int) -> None:
        asked = error.wait if isinstance(error, _Passing) else None
        if asked is not None and asked > self._patience.longest_wait:
            raise self._give_up(host, f"{error}, and asked for a wait of {asked:.0f} seconds")
        if tries < self._patience.tries:
            self._patience.sleep(max(asked or 0.0, self._patience.backoff * 2 ** (tries - 1)))
            return
        self._failures[host] += 1
        message = f"{error} ({tries} tries)"
        if self._failures[host] >= _FAILURES_IN_A_ROW or (isinstance(error, _Passing) and error.is_throttled):
            raise self._give_up(host, message)
        raise WrongContent(message) if isinstance(error, WrongContent) else Failed(message)

    def _give_up(self, host: str, cause: str) -> Down:
        self._down[host] = f"{cause}; {host} is not asked again in this run"
        return Down(self._down[host])

    def _permitted(self, url: str, service: Service | None) -> str:
        located = service.locate(url) if service else url
        if located is None or not is_web_address(located):
            raise Failed(f"the link or redirect to {url!r} leads off the site, and was not followed")
        return located

    def _download(self, url: str, service: Service | None) -> bytes:
        for _ in range(_REDIRECTS + 1):
            url = self._permitted(url, service)
            if (early := self._last_request + self._patience.interval - time.monotonic()) > 0:
                time.sleep(early)
            self._last_request = time.monotonic()
            try:
                with self._http.stream("GET", url) as reply:
                    if not reply.has_redirect_location:
                        _check_status(reply, service)
                        return self._body(reply)
                    url = urljoin(url, reply.headers["Location"])
            except httpx.TimeoutException:
                raise _Passing(f"no answer in {self._patience.silence:g} seconds") from None
            except httpx.RequestError as error:
                raise _Passing(f"the connection failed: {error}") from None
            except (httpx.InvalidURL, ValueError) as error:
                raise Failed(f"the address is not valid: {error}") from None
        raise Failed(f"more than {_REDIRECTS} redirects")

    def _body(self, reply: httpx.Response) -> bytes:
        too_large = Failed(f"it is larger than the limit of {self._patience.size / 2**20:g} MB")
        declared = reply.headers.get("Content-Length", "")
        if declared.isdecimal() and int(declared) > self._patience.size:
            raise too_large
        body = bytearray()
        for piece in reply.iter_bytes():
            body += piece
            if len(body) > self._patience.size:
                raise too_large
            if time.monotonic() - self._last_request > self._patience.whole_reply:
                raise Failed(f"the reply took more than {self._patience.whole_reply:g} seconds")
        return bytes(body)


def _check_status(reply: httpx.Response, service: Service | None) -> None:
    status = reply.status_code
    message = f"the server answered {status} {httpx.codes.get_reason_phrase(status)}".strip()
    if status in (404, 410):
        raise Missing(message)
    if status == 403 and service and service.name == "sec":  # its answer to a client that it has blocked
        raise Down(message)
    if status in _PASSING or status >= 500:
        raise _Passing(
            message, _retry_after(reply.headers.get("Retry-After", "")), is_throttled=status == 429
        )
    if status != 200:
        raise Failed(message)


def _retry_after(header: str) -> float | None:
    """The wait that the header asks for, as seconds or as a date."""
    if header.strip().isdecimal():
        return float(header)
    try:
        until = parsedate_to_datetime(header)
    except ValueError:
        return None
    return (until.replace(tzinfo=until.tzinfo or UTC) - datetime.now(UTC)).total_seconds()
