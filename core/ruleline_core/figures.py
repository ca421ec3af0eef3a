"""Amounts and dates in a text, and which of them an edit changes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from ruleline_core.amendment import ValueChange
from ruleline_core.dates import DATE, read_date

_SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen"
    " sixteen seventeen eighteen nineteen"
)
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_WORDS = {word: n for n, word in enumerate(_SMALL.split())}
_WORDS |= {word: 20 + 10 * n for n, word in enumerate(_TENS.split())}
_SCALES = {"hundred": 100, "thousand": 10**3, "million": 10**6, "billion": 10**9}
_WORD = "|".join(sorted(_WORDS, key=len, reverse=True))
_UNIT = (
    r"percent|cents?|basis\ points?|(?:business\ |trading\ |calendar\ )?(?:day|week|month|year)s?"
    r"|(?:milli|micro)?seconds?|minutes?|hours?|contracts?|shares?|round\ lots?"
)
_FIGURE = re.compile(
    rf"""(?<![A-Za-z])(?=[\d$.A-Zefnostz]) (?: (?P<date>{DATE})
    | (?<![\w.:/])(?<![A-Za-z]-)
      (?:(?P<dollar>\$)\ ?)?
      (?: (?P<digits>\d{{1,3}}(?:,\d{{3}})+(?:\.\d+)?|\d+(?:\.\d+)?|\.\d+)     # 90,000  0.05  .499
        | (?P<words>(?i:(?:{_WORD})(?:-(?:{_WORD}))?))\b(?:\ \(\d+\))? )      # forty-five (45)
      (?:\ (?P<scale>{"|".join(_SCALES)})\b)?
      (?: \ ?(?P<percent>%) | [ -](?P<unit>{_UNIT})\b | (?![\w(/:]|[.,]\d|-[A-Z\d]) ) )""",
    re.VERBOSE,
)
# A number after one of these words is a name, not an amount: "Rules 6.45, 6.53C and 24.19".
_NAMES = re.compile(
    r"""\b(?:[Rr]ules?|[Ss]ections?|Chapters?|Articles?|Polic(?:y|ies)|Material|Commentary|[Ff]ootnotes?|notes?
        |Nos?\.|Items?|Forms?|Exhibits?|Tiers?|Options|Equity|CFR|FR|U\.S\.C\.|S&P|Russell|Act\ of)
        (?:\ ?(?:[\d.][\w.-]*(?:\(\w+\))*|(?:\(\w+\))+)(?:,|,?\ (?:and|or|through|to))?)+
    | \(\d{1,2}\)                       # a label
    | \b\d+\ (?:CFR|FR|U\.S\.C)\b""",
    re.VERBOSE,
)


@dataclass(frozen=True, slots=True)
class Figure:
    """An amount or a date. `unit` is singular: `dollar`, `percent`, `month`, `business day`, `date`."""

    value: str  # a plain decimal or an ISO date
    unit: str | None
    start: int
    end: int

    @property
    def amount(self) -> Decimal:
        return Decimal(self.value)


def find_figures(text: str) -> list[Figure]:
    """Each amount and date in the text. Rule numbers, labels and bare number words are none."""
    figures = [figure for found in _FIGURE.finditer(text) if (figure := _figure(found))]
    last_bare = max((figure.end for figure in figures if not figure.unit), default=None)
    if last_bare is None:
        return figures
    names = {offset for name in _NAMES.finditer(text, 0, last_bare + 16) for offset in range(*name.span())}
    return [figure for figure in figures if figure.unit or figure.start not in names]


def _figure(found: re.Match[str]) -> Figure | None:
    if found["date"]:
        day = read_date(found["date"])
        return Figure(day.isoformat(), "date", *found.span()) if day else None
    unit = "dollar" if found["dollar"] else "percent" if found["percent"] else found["unit"]
    if found["words"]:
        if unit is None:
            return None
        amount = Decimal(sum(_WORDS[word] for word in found["words"].lower().split("-")))
    else:
        amount = Decimal(found["digits"].replace(",", ""))
    amount *= _SCALES.get(found["scale"], 1)
    unit = unit and unit.removesuffix("s")
    if unit == "cent":
        amount, unit = amount.scaleb(-2), "dollar"
    return Figure(f"{amount:f}", unit, *found.span())


def changed_values(before: str, after: str) -> tuple[ValueChange, ...]:
    """The figures that stand at the same place in two texts, in the same unit, and differ."""
    old, new = _tokens(before), _tokens(after)
    changes: list[ValueChange] = []
    for old_start, old_end, new_start, new_end in _differences(old, new):
        came = [token for token in new[new_start:new_end] if isinstance(token, Figure)]
        for gone in (token for token in old[old_start:old_end] if isinstance(token, Figure)):
            if heir := next((figure for figure in came if figure.unit == gone.unit), None):
                came.remove(heir)
                if _key(gone) != _key(heir):
                    changes.append(ValueChange(gone.value, heir.value, gone.unit))
    return tuple(dict.fromkeys(changes))


def _differences(old: list[str | Figure], new: list[str | Figure]) -> Iterator[tuple[int, int, int, int]]:
    """The stretches of each side between those that they share."""
    from rapidfuzz.distance import Levenshtein  # most commands compare no texts

    numbers: dict[object, int] = {}
    sides = [[numbers.setdefault(_key(token), len(numbers)) for token in side] for side in (old, new)]
    old_start = new_start = 0
    for shared in Levenshtein.opcodes(sides[0], sides[1]).as_matching_blocks():
        yield old_start, shared.a, new_start, shared.b
        old_start, new_start = shared.a + shared.size, shared.b + shared.size


def _tokens(text: str) -> list[str | Figure]:
    tokens: list[str | Figure] = []
    position = 0
    for figure in find_figures(text):
        tokens += [*text[position : figure.start].split(), figure]
        position = figure.end
    return [*tokens, *text[position:].split()]


def _key(token: str | Figure) -> object:
    if isinstance(token, str):
        return token
    return token.value if token.unit == "date" else (token.amount, token.unit)
