"""Thirty years of invented filings: a few busy SROs among many, and a few much-cited rules in each."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import count, islice
from pathlib import Path
from random import Random

from benchmarks.archive.phrases import phrase
from benchmarks.archive.release import Release, spelled
from benchmarks.archive.rulebook import Change, Rulebook
from ruleline_core.registry import all_sros

SROS = 24
BUSIEST = all_sros()[0].code

_FIRST_DAY, _DAYS = date(1995, 1, 3), 30 * 365
_FIRST_RELEASE = 35_000
_WAIT = timedelta(days=30)  # until a change binds, by either route, so that changes bind in their order
_STATEMENT = "Self-Regulatory Organization’s Statement"
_AUTHORITY = "For the Commission, by the Division of Trading and Markets, pursuant to delegated authority."


def write_archive(folder: Path, documents: int, seed: int = 0) -> tuple[str, bytes]:
    """Write so many files. Return the name and bytes of the next notice that prints rule text."""
    folder.mkdir(parents=True, exist_ok=True)
    files = _Archive(documents, Random(seed)).files()
    for name, text in islice(files, documents):
        (folder / name).write_bytes(text.encode())
    return next((name, text.encode()) for name, text in files if name.endswith(".md"))


class _Archive:
    def __init__(self, documents: int, random: Random) -> None:
        self._random = random
        self._pace = _DAYS / documents
        self._books = [Rulebook(sro, random) for sro in all_sros()[:SROS]]
        self._releases = count(_FIRST_RELEASE)
        self._serials: Counter[tuple[str, int]] = Counter()

    def files(self) -> Iterator[tuple[str, str]]:
        random = self._random
        while True:
            [book] = random.choices(self._books, [1 / (rank + 3) for rank in range(SROS)])
            number = next(self._releases)
            filed = _FIRST_DAY + timedelta(days=int((number - _FIRST_RELEASE) * self._pace))
            self._serials[book.sro.code, filed.year] += 1
            filing = f"SR-{book.sro.code}-{filed.year}-{self._serials[book.sro.code, filed.year]:03}"
            printed = not book.filings or random.random() < 0.4
            rules = dict.fromkeys(book.any_rule() for _ in range(random.randint(1, 5)))
            changes = [book.change(rule, printed) for rule in rules] if book.filings else book.founding()
            book.filings.append(filing)
            needs_approval = random.random() < 0.2
            notice = self._notice(book, number, filed, changes, printed, needs_approval)
            yield (f"{filing}.md", notice.markdown()) if printed else (f"{filing}.xml", notice.xml())
            if needs_approval:
                yield f"{filing}-order.xml", self._order(book, filed).xml()

    def _notice(
        self, book: Rulebook, number: int, filed: date, changes: list[Change], printed: bool, approval: bool
    ) -> Release:
        action = "Notice of Filing of" if approval else "Notice of Filing and Immediate Effectiveness of"
        release = self._release(book, number, filed + timedelta(days=7), action)
        release.paragraphs += [
            f"Pursuant to {_statute(release)}, notice is hereby given that on {_filed(book, filed)} "
            "the proposed rule change that Items I and II below describe.",
            f"## I. {_STATEMENT} of the Terms of Substance of the Proposed Rule Change",
            changes[0].told,
        ]
        if printed:
            release.paragraphs.append("(additions are underlined; deletions are [bracketed])")
            release.paragraphs += [line for change in changes for line in ("* * * * *", *change.redline)]
            release.paragraphs.append("* * * * *")
        release.paragraphs += [
            "The text of the proposed rule change is available at the Exchange’s principal office.",
            f"## II. {_STATEMENT} of the Purpose of, and Statutory Basis for, the Proposed Rule Change",
            "## 1. Purpose",
        ]
        size = self._random.randint(20_000, 54_000)
        for done, change in enumerate(changes, 1):
            release.paragraphs.append(change.told + self._kinship())
            self._discuss(release, book, size * 3 // 4 * done // len(changes))
        release.paragraphs.append("## 2. Statutory Basis")
        self._discuss(release, book, size)
        release.paragraphs += [
            "## III. Date of Effectiveness of the Proposed Rule Change and Timing for Commission Action",
            "Within 45 days the Commission will approve or disapprove the proposal, or open proceedings."
            if approval
            else "By its terms the change does not become operative for 30 days from the date of filing. It "
            "has become effective pursuant to Section 19(b)(3)(A) of the Act"
            f"{release.note('15 U.S.C. 78s(b)(3)(A).')} and Rule 19b-4(f)(6) thereunder."
            f"{release.note('17 CFR 240.19b-4(f)(6).')}",
            "## IV. Solicitation of Comments",
            f"Comments should refer to File Number {release.filing} and should be submitted on or before "
            f"{spelled(filed + _WAIT)}.",
            _AUTHORITY + release.note("17 CFR 200.30-3(a)(12)."),
        ]
        return release

    def _order(self, book: Rulebook, filed: date) -> Release:
        release = self._release(book, next(self._releases), filed + _WAIT, "Order Approving")
        release.paragraphs += [
            "## I. Introduction",
            f"On {_filed(book, filed)}, pursuant to {_statute(release)}, a proposed rule change.",
            "## II. Discussion and Commission Findings",
        ]
        self._discuss(release, book, self._random.randint(20_000, 54_000))
        release.paragraphs += [
            "## III. Conclusion",
            "It is therefore ordered, pursuant to Section 19(b)(2) of the Act, that the proposed rule change "
            f"({release.filing}) is approved.",
            _AUTHORITY + release.note("17 CFR 200.30-3(a)(12)."),
        ]
        return release

    def _release(self, book: Rulebook, number: int, day: date, action: str) -> Release:
        subject = phrase(self._random, "a Proposed Rule Change Relating to {area} {matter}")
        title = f"Self-Regulatory Organizations; {book.sro.name}; {action} {subject}"
        return Release(number, book.filings[-1], day, title)

    def _kinship(self) -> str:
        return f" The proposed rule is based on {self._foreign()}." if self._random.random() < 0.1 else ""

    def _foreign(self) -> str:
        other = self._random.choice(self._books)
        return f"{other.sro.short_names[0]} {other.any_citation()}"

    def _discuss(self, release: Release, book: Rulebook, size: int) -> None:
        """Add prose, about as dense in citations and footnotes as real notices, until it has this size."""
        random = self._random
        earlier = release.day - timedelta(days=random.randint(40, 900))
        subjects = [book.any_citation() for _ in range(6)]  # a filing keeps returning to a few provisions
        given = {
            "own": lambda: random.choice(subjects),
            "foreign": self._foreign,
            "count": lambda: random.randint(2, 99),
            "digit": lambda: random.choice((1, 4, 5, 8)),
            "release": lambda: random.randint(_FIRST_RELEASE - 5000, release.number - 1),
            "day": lambda: spelled(earlier),
            "volume": lambda: earlier.year - 1935,
            "page": lambda: random.randint(100, 80_000),
            "earlier": lambda: random.choice(book.filings),
        }
        while release.size() < size:
            kinds = random.choices(
                ("{plain}", "{citing}", "{describing}"), (76, 19, 5), k=random.randint(3, 8)
            )
            sentences = (
                phrase(random, kind, given)
                + (release.note(phrase(random, "{note}", given)) if random.random() < 0.12 else "")
                for kind in kinds
            )
            release.paragraphs.append(" ".join(sentences))


def _statute(release: Release) -> str:
    return (
        "Section 19(b)(1) of the Securities Exchange Act of 1934 (the “Act”)"
        f"{release.note('15 U.S.C. 78s(b)(1).')} and Rule 19b-4 thereunder{release.note('17 CFR 240.19b-4.')}"
    )


def _filed(book: Rulebook, day: date) -> str:
    return (
        f"{spelled(day)}, {book.sro.name} (the “Exchange”) filed with the Securities and Exchange Commission "
        "(the “Commission”)"
    )
