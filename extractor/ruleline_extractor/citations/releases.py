"""A release's several names: its number, its Register page and its file number."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from ruleline_core.citation import Authority
from ruleline_extractor.citations.mention import Finding
from ruleline_extractor.citations.vocabulary import official_url

LONGEST_RELEASE = 500  # pages of the Register
_OTHER_NAMES = (Authority.REGISTER, Authority.FILING)
_WIDEST_GAP = 70  # characters between a release and its page or file number: a date, perhaps a pinpoint
_ANOTHER_CITATION = re.compile(r"[;\n]|\b[Ss]ee\b|\band\b")


def is_parallel(text: str, first: Finding, second: Finding) -> bool:
    """Whether the second is another name of the first: a release's Register page, or its file number."""
    return (
        second.authority in _OTHER_NAMES
        and first.authority in (Authority.RELEASE, *_OTHER_NAMES)
        and first.authority is not second.authority
        and second.start - first.end <= _WIDEST_GAP
        and not _ANOTHER_CITATION.search(text, first.end, second.start)
    )


def complete_register_pages(findings: Sequence[Finding]) -> None:
    """`88 FR at 17090` is in the cited document of that volume that starts nearest before the page."""
    starts = sorted({finding.page for finding in findings if finding.page and finding.target})
    for finding in findings:
        if finding.page and not finding.target and (index := bisect_right(starts, finding.page)):
            volume, first = starts[index - 1]
            if volume == finding.page[0] and finding.page[1] - first < LONGEST_RELEASE:
                finding.target, finding.page, finding.relative = f"{volume} FR {first}", (volume, first), True


def give_urls(text: str, findings: Sequence[Finding]) -> None:
    """Give each its official URL. A release is published on the Register page that is cited with it."""
    for finding in findings:
        finding.url = official_url(finding.target) if finding.target else None
    for first, second in pairwise(findings):
        if second.page and first.authority is Authority.RELEASE and is_parallel(text, first, second):
            first.url, first.page = second.url, second.page
