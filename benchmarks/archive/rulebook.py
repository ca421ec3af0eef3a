"""An invented rulebook, which changes as filings amend it."""

from dataclasses import dataclass, field
from itertools import accumulate
from random import Random
from string import ascii_lowercase

from benchmarks.archive.phrases import TERMS, phrase
from ruleline_core.registry import Sro

DEFINITIONS, INCREMENTS, HUB = "1.1", "6.42", "2.1"
_OTHERS = [f"{chapter}.{number}" for number in range(1, 21) for chapter in range(2, 22)]
_WEIGHTS = list(accumulate(1 / rank for rank in range(1, len(_OTHERS) + 1)))  # the hub has 15%
_FEWEST_PARAGRAPHS, _MOST_PARAGRAPHS = 4, 12
_INCREMENTS = [
    "(a) Subject to paragraph (b) below, the minimum increment for bids and offers is $0.10.",
    "(b) The minimum increment for a series quoted below $3 is $0.05.",
]


@dataclass
class Paragraph:
    pattern: str
    figure: int
    children: list[str]

    def lines(self, label: str, figure: object = None) -> list[str]:
        own = f"({label}) {self.pattern.format(figure=figure or self.figure)}"
        return [own, *(f"({number}) {child}" for number, child in enumerate(self.children, 1))]


@dataclass(frozen=True)
class Change:
    """What one filing does to one rule, as a redline and in prose."""

    redline: list[str]
    told: str


@dataclass
class Rulebook:
    sro: Sro
    random: Random
    filings: list[str] = field(default_factory=list)
    _rules: dict[str, tuple[str, list[Paragraph]]] = field(default_factory=dict)

    def any_rule(self) -> str:
        return self.random.choices(_OTHERS, cum_weights=_WEIGHTS)[0]

    def any_citation(self) -> str:
        if self.random.random() < 0.08:
            return f"Rule {self.random.choice((DEFINITIONS, INCREMENTS))}"
        return f"Rule {self.any_rule()}{self.random.choice(('', '', '(a)', '(b)', '(c)', '(d)'))}"

    def founding(self) -> list[Change]:
        """The rules that every rulebook starts with."""
        terms = [
            phrase(self.random, f"({label}) The term “{term}” means {{definition}}.")
            for label, term in zip(ascii_lowercase, TERMS, strict=False)
        ]
        return [
            _adoption(DEFINITIONS, "Definitions", terms),
            _adoption(INCREMENTS, "Minimum Increments for Bids and Offers", _INCREMENTS),
            self.change(HUB, printed=True),
        ]

    def change(self, number: str, printed: bool) -> Change:
        """Adopt the rule or amend it. A filing that prints no rule text only changes a figure."""
        if number not in self._rules:
            paragraphs = [self._paragraph() for _ in range(self.random.randint(_FEWEST_PARAGRAPHS, 8))]
            self._rules[number] = phrase(self.random, "{area} {matter}"), paragraphs
            if printed:
                lines = [line for n, each in enumerate(paragraphs) for line in each.lines(ascii_lowercase[n])]
                return _adoption(number, self._rules[number][0], lines)
        title, paragraphs = self._rules[number]
        at = self.random.randrange(len(paragraphs))
        target, chance = f"Rule {number}({ascii_lowercase[at]})", self.random.random() if printed else 1
        if chance < 0.2 and len(paragraphs) < _MOST_PARAGRAPHS:
            lines, told = self._insert(paragraphs, at), f"adopt {target}"
        elif chance < 0.35 and len(paragraphs) > _FEWEST_PARAGRAPHS:
            lines, told = self._delete(paragraphs, at), f"delete {target}"
        else:
            old = paragraphs[at].figure
            lines = self._refigure(paragraphs, at)
            told = f"amend {target} to change the amount from {old} to {paragraphs[at].figure}"
        kept = [f"(a){f' – ({ascii_lowercase[at - 1]})' * (at > 1)} No change."] if at else []
        return Change([f"Rule {number}. {title}", *kept, *lines], f"The Exchange proposes to {told}.")

    def _paragraph(self) -> Paragraph:
        pattern = phrase(self.random, "{provision} {rider}", {"cited": self.any_citation})
        children = [phrase(self.random, "{rider}") for _ in range(self.random.choice((0, 0, 2, 3)))]
        return Paragraph(pattern, self.random.randint(2, 90), children)

    def _refigure(self, paragraphs: list[Paragraph], at: int) -> list[str]:
        old = paragraphs[at].figure
        new = paragraphs[at].figure = self.random.choice([n for n in range(2, 91) if n != old])
        lines = paragraphs[at].lines(ascii_lowercase[at], f"[{old}]<u>{new}</u>")
        return lines + [f"({ascii_lowercase[n]}) No change." for n in range(at + 1, len(paragraphs))]

    def _insert(self, paragraphs: list[Paragraph], at: int) -> list[str]:
        moved = _relabelled(paragraphs, at, 1)
        paragraphs.insert(at, self._paragraph())
        return [f"<u>{line}</u>" for line in paragraphs[at].lines(ascii_lowercase[at])] + moved

    def _delete(self, paragraphs: list[Paragraph], at: int) -> list[str]:
        moved = _relabelled(paragraphs, at + 1, -1)
        return [f"[{line}]" for line in paragraphs.pop(at).lines(ascii_lowercase[at])] + moved


def _relabelled(paragraphs: list[Paragraph], first: int, step: int) -> list[str]:
    return [
        line
        for n in range(first, len(paragraphs))
        for line in paragraphs[n].lines(f"[{ascii_lowercase[n]}]<u>{ascii_lowercase[n + step]}</u>")
    ]


def _adoption(number: str, title: str, lines: list[str]) -> Change:
    redline = [f"<u>{line}</u>" for line in (f"Rule {number}. {title}", *lines)]
    return Change(redline, f"The Exchange proposes to adopt Rule {number}.")
