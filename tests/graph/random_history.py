"""A random rulebook and filings that change it, with the true text after each."""

import random
from copy import deepcopy
from dataclasses import dataclass, field
from datetime import date, timedelta

from ruleline_core.document import Event, Kind, Route
from tests.graph import papers
from tests.graph.papers import NO_CHANGE

FIRST_DAY = date(2010, 1, 1)
_WORDS = [
    "member",
    "order",
    "quote",
    "shall",
    "may",
    "price",
    "class",
    "series",
    "notify",
    "within",
    "trade",
    "Exchange",
    "Floor",
    "Broker",
]
_LABELS = (
    [f"({letter})" for letter in "abcdefghijklmnopqrstuvwxyz"],
    [f"({n})" for n in range(1, 27)],
    [
        f"({numeral})"
        for numeral in [
            "i",
            "ii",
            "iii",
            "iv",
            "v",
            "vi",
            "vii",
            "viii",
            "ix",
            "x",
            "xi",
            "xii",
            "xiii",
            "xiv",
            "xv",
        ]
    ],
)


@dataclass
class Clause:
    identity: int
    text: str
    children: list = field(default_factory=list)


def flat(book):
    """Each clause's address and text, in outline order, by identity."""

    def walk(clause, address, depth):
        yield clause.identity, (address, clause.text)
        for n, child in enumerate(clause.children):
            yield from walk(child, address + _LABELS[depth][n], depth + 1)

    return dict(pair for rule, clause in book.items() for pair in walk(clause, rule, 0))


class History:
    """`truth` pairs each day of change with the whole rulebook from that day."""

    def __init__(self, seed, filings=50, lose_marks=False):
        self._random, self._made, self._lose_marks = random.Random(seed), 0, lose_marks
        self._book = {f"5.{n}": self._clause(0) for n in range(1, 5)}
        self.truth = [(FIRST_DAY, self.texts())]
        self.documents = []
        day = FIRST_DAY + timedelta(days=31)
        for serial in range(1, filings + 1):
            day = self._file(serial, day + timedelta(days=self._random.choice([0, 1, 12, 45])))
        self.last_day = day + timedelta(days=1)

    def texts(self):
        return dict(flat(self._book).values())

    def _sentence(self):
        self._made += 1
        words = " ".join(self._random.choices(_WORDS, k=7))
        extra = self._random.choice(
            [
                "",
                "",
                " under Rule 5.1(a)",
                " under Rule 5.2",
                " under Rule 9.9(c)",
                ' and "Floor Broker" means one',
            ]
        )
        return f"Each {words} {self._made}{extra}."

    def _clause(self, depth):
        text = self._sentence()
        identity = self._made
        width = self._random.randint(2 if depth == 0 else 0, 3 - depth)
        return Clause(identity, text, [self._clause(depth + 1) for _ in range(width)])

    def _pick(self, book, depth):
        clause = self._random.choice(list(book.values()))
        for _ in range(depth):
            clause = clause and clause.children and self._random.choice(clause.children)
        return clause or None

    def _change(self, book):
        depth, how = (
            self._random.randint(0, 2),
            self._random.choice(["amend", "amend", "add", "delete", "move", "renumber"]),
        )
        clause, other = self._pick(book, depth), self._pick(book, depth)
        if clause is None:
            return
        siblings = clause.children
        if how == "amend":
            clause.text = self._sentence()
        elif how == "add":
            siblings.insert(self._random.randint(0, len(siblings)), self._clause(depth + 1))
        elif how == "renumber" and depth == 0:
            book[f"6.{self._made}"] = book.pop(next(rule for rule in book if book[rule] is clause))
            self._made += 1
        elif siblings and how in ("delete", "move"):
            taken = siblings.pop(self._random.randrange(len(siblings)))
            if how == "move" and other:
                other.children.insert(self._random.randint(0, len(other.children)), taken)

    def _redline(self, before, after):
        """What changes is printed. The rest is printed, listed as "No change", or left out."""
        old, new = flat(before), flat(after)
        renamed = {old[n][0]: new[n][0] for n in old if n in new}
        for identity in {**new, **old}:
            was, now = old.get(identity), new.get(identity)
            if not was or not now:
                yield papers.add(*now) if now else papers.delete(*was)
            elif was[1] != now[1] and self._lose_marks:
                yield papers.unmarked(papers.amend(was[0], f"{was[1]} {now[1]}", now[1], now[0]))
            elif was[1] != now[1]:
                yield papers.amend(was[0], was[1], now[1], now[0])
            else:
                (parent, _, label), (heir, _, relabel) = was[0].rpartition("("), now[0].rpartition("(")
                if (
                    label != relabel
                    or renamed.get(parent, None if parent else "") != heir
                    or self._random.random() < 0.15
                ):
                    yield papers.keep(was[0], self._random.choice([was[1], NO_CHANGE]), now[0])

    def _file(self, serial, day):
        before, after = self._book, deepcopy(self._book)
        for _ in range(self._random.randint(1, 3)):
            self._change(after)
        redline = list(self._redline(before, after))
        prose = "The order is under Rule 5.1(a) and Rule 5.3(b)."
        fate = self._random.choice(["on filing"] * 4 + ["delayed", "approved", "pending", "suspended"])
        later = day + timedelta(days=30)
        if fate == "pending":
            day += timedelta(days=1)  # it is drafted in the morning, before any change of its day
        route = {"delayed": Route.DELAYED, "approved": Route.APPROVAL, "pending": Route.APPROVAL}.get(
            fate, Route.ON_FILING
        )
        self.documents.append(papers.filing(serial, day, *redline, route=route, prose=prose))
        if fate == "pending":
            return day
        self._book = after
        self.truth.append((later if fate in ("delayed", "approved") else day, self.texts()))
        if fate == "approved":
            self.documents.append(papers.release(serial, Kind.APPROVAL, later))
        if fate == "suspended":
            self.documents.append(
                papers.release(serial, Kind.SUSPENSION, later, papers.milestone(Event.SUSPENDED, later))
            )
            self._book = before
            self.truth.append((later, self.texts()))
        return day if fate == "on filing" else later
