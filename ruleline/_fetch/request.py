"""What to fetch, checked before anything is asked of a server, and what came of it."""

import re
import tomllib
from dataclasses import dataclass, replace
from datetime import date
from difflib import get_close_matches
from pathlib import Path

from ruleline._fetch.sources import is_official, is_web_address
from ruleline_core.errors import NotFound, Refused, RulelineError
from ruleline_core.registry import all_sros, file_number, find_sro
from ruleline_extractor.readers.decoding import decode

_EMAIL = re.compile(r"[^\s@]@[\w-]+\.\w")


@dataclass(frozen=True, slots=True)
class Request:
    sros: tuple[str, ...] = ()
    first: date | None = None  # days of publication in the Register
    last: date | None = None
    file_numbers: tuple[str, ...] = ()
    catalog: Path | None = None
    urls: tuple[str, ...] = ()
    filing: str | None = None  # that the documents at `urls` belong to
    exhibits: bool = False
    contact: str | None = None
    register_url: str | None = None
    sec_url: str | None = None


@dataclass(frozen=True, slots=True)
class Failure:
    item: str
    reason: str


@dataclass(frozen=True, slots=True)
class Report:
    downloaded: tuple[Path, ...]
    unchanged: tuple[Path, ...]
    failed: tuple[Failure, ...]
    warnings: tuple[str, ...]


def settled(request: Request) -> Request:
    """The request with its catalog read and its codes and numbers in their usual spelling."""
    if request.first and request.first > min(request.last or date.max, date.today()):
        raise RulelineError(f"--from {request.first} is after {request.last or 'today'}")
    for url in request.urls:
        if not is_web_address(url):
            raise RulelineError(f"{url!r} is not an http or https address")
    if request.filing and not request.urls:
        raise RulelineError("--filing names the filing of a --url; to fetch a filing, give its number alone")
    contact = request.contact
    if contact and not (contact.isascii() and contact.isprintable() and _EMAIL.search(contact)):
        raise RulelineError("--contact must hold an email address, and only ASCII characters")
    if not contact and (request.exhibits or any(is_official(url, "sec") for url in request.urls)):
        raise RulelineError("the SEC asks automated clients for an email address; give yours with --contact")
    numbers = [*map(_number, request.file_numbers), *(_catalog(request.catalog) if request.catalog else ())]
    return replace(
        request,
        sros=tuple(dict.fromkeys(map(_code, request.sros))),
        file_numbers=tuple(dict.fromkeys(numbers)),
        filing=request.filing and _number(request.filing),
    )


def _code(typed: str) -> str:
    if sro := find_sro(typed):
        return sro.code
    codes = {sro.code.lower(): sro.code for sro in all_sros()}
    raise NotFound(f"unknown SRO {typed!r}", [codes[key] for key in get_close_matches(typed.lower(), codes)])


def _number(typed: str, place: str = "") -> str:
    if number := file_number(typed):
        return number
    raise RulelineError(f"{place}{typed!r} is not a file number; write it as SR-CBOE-2018-066")


def _catalog(path: Path) -> list[str]:
    try:
        entries = tomllib.loads(decode(path.read_bytes())).get("filing")
    except OSError as error:
        raise RulelineError(f"{path}: the catalog cannot be read: {error.strerror}") from None
    except (tomllib.TOMLDecodeError, Refused) as error:
        raise RulelineError(f"{path}: the catalog is not valid TOML: {error}") from None
    if not (entries and isinstance(entries, list) and all(isinstance(entry, dict) for entry in entries)):
        raise RulelineError(f"{path}: the catalog has no [[filing]] tables")
    return [
        _number(str(entry.get("number", "")), f"{path}, filing {index}: ")
        for index, entry in enumerate(entries, 1)
    ]
