"""Downloading filings: the only part of Ruleline that uses the network."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from ruleline._fetch.client import Client, Patience
from ruleline._fetch.folder import Folder
from ruleline._fetch.request import Report, Request, settled
from ruleline._fetch.run import Run

__all__ = ["Patience", "Report", "Request", "fetch"]


def fetch(
    request: Request,
    out: Path,
    *,
    saved: Callable[[Path], None] = lambda path: None,
    patience: Patience | None = None,
) -> Report:
    """Download what `out` lacks, calling `saved` for each new file.

    A request that makes no sense raises `RulelineError`; what goes wrong on the way is in the report.
    """
    request = settled(request)
    with closing(Client(request.contact, patience or Patience())) as client:
        return Run(request, Folder(out), client, saved).report()
