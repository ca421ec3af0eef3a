"""Dates as filings write them."""

import re
from collections.abc import Iterator
from datetime import date

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

MONTH = (
    r"(?:January|February|March|April|May|June|July|August|September|October|November|December"
    r"|(?:Jan|Feb|Mar|Apr|Jun|Jul|Aug|Sept?|Oct|Nov|Dec)\b\.?)"
)
DATE = rf"{MONTH},?\s+\d{{1,2}}(?:st|nd|rd|th)?,?\s+\d{{4}}(?!\d)"  # October 12, 2018; Sept. 28, 2023
_DATE = re.compile(DATE)


def read_date(text: str) -> date | None:
    """The day that a match of `DATE` names, or None if the calendar has no such day."""
    day, year = re.findall(r"\d+", text)
    try:
        return date(int(year), _MONTHS.index(text[:3].lower()) + 1, int(day))
    except ValueError:
        return None


def find_dates(text: str) -> Iterator[tuple[date, int, int]]:
    """Each whole date in the text, with its start and end."""
    for found in _DATE.finditer(text):
        if day := read_date(found[0]):
            yield day, found.start(), found.end()
