"""The two services, and which addresses belong to each."""

import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from ruleline_core.errors import RulelineError


@cache
def settings(section: str) -> Any:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))[section]


def is_web_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def is_official(url: str, service: str) -> bool:
    host = f".{urlsplit(url).hostname}"
    return any(host.endswith(f".{site}") for site in settings(service)["sites"])


@dataclass(frozen=True, slots=True)
class Service:
    """The Register or the SEC, or a mirror that stands in for all of its sites."""

    name: str
    url: str

    @classmethod
    def at(cls, name: str, url: str | None) -> "Service":
        if url is not None and not is_web_address(url):
            raise RulelineError(f"{url!r} is not an http or https address")
        return cls(name, (url or settings(name)["url"]).rstrip("/"))

    @property
    def title(self) -> str:
        return str(settings(self.name)["title"])

    def locate(self, link: str) -> str | None:
        """Where to ask for a link that the service gave, or None if it leads somewhere else."""
        if not is_web_address(link):
            return None
        parts = urlsplit(link)
        if parts[:2] == urlsplit(self.url)[:2]:
            return link
        if not is_official(link, self.name):
            return None
        if is_official(self.url, self.name):
            return parts._replace(scheme="https").geturl()
        return self.url + parts._replace(scheme="", netloc="").geturl()
