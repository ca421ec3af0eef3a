"""Amounts, and the ranges that words make of them."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal

from ruleline_core.figures import Figure, find_figures
from ruleline_model.compiler.wording import remembered
from ruleline_model.runtime.decision import Condition

_FRACTION = re.compile(r"(?<![\d/.])(?:(\d{1,3}) )?(\d{1,2})/([1-9]\d?)\s?(?:percent\b|%)")
_SHORT = re.compile(r"(?<![\w.,-])(\$)?(\d{1,3}(?:\.\d{1,4})?)(¢|[KM](?= (?:contracts|shares|to)\b))", re.I)
_POWERS = {"¢": -2, "k": 3, "m": 6}
_COUNTED = re.compile(r" (?:or (?:more|fewer|less) )?(?:options? )?(contract|share|year|month|day|leg)s?\b")
_COUNT_WORD = re.compile(r"\b(?:one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve)\b(?!-)", re.I)

_MORE = r"(?:more|greater|higher|larger|longer|wider|later)"
_LESS = r"(?:less|lower|fewer|smaller|shorter|narrower|earlier)"
_BEFORE = re.compile(
    rf"""\b(?:
      (?P<at_least> at\ least | (?:no|not)\ {_LESS}\ than | {_MORE}\ than\ or\ equal\ to | at\ or\ above
        | equal\ to\ or\ (?:{_MORE}\ than|above|in\ excess\ of) | (?:equals?|meets?)\ or\ exceeds?
        | a\ minimum\ of ) | (?P<at_most> at\ most | (?:no|not)\ {_MORE}\ than | up\ to(?:\ and\ including)?
        | {_LESS}\ than\ or\ equal\ to | at\ or\ below | equal\ to\ or\ (?:{_LESS}\ than|below)
        | not\ (?:to\ )?exceed(?:ing)? | not\ in\ excess\ of | a\ maximum\ of | within )
    | (?P<above> {_MORE}\ than | above | over | exceed(?:s|ing)? | in\ excess\ of )
    | (?P<below> {_LESS}\ than | below | under )
    )\ *$
    | (?:(?P<at_least_>≥|>=) | (?P<at_most_>≤|<=) | (?P<above_>>) | (?P<below_><))\ *$""",
    re.VERBOSE | re.IGNORECASE,
)
_AFTER = re.compile(
    rf"""(?:\ (?:per|an?)\ (?:share|contract|option|unit|day|month))?
    (?:\ (?:or|and)\ (?:(?P<at_least>{_MORE}|above|over|up)|(?P<at_most>{_LESS}|below|under))
        \b(?!\ (?:than\b|[$.]?\d|or\ below))
    | (?P<at_least_>\+))""",
    re.VERBOSE | re.IGNORECASE,
)
_OPENS_SPAN = re.compile(r"\b(?:from|between) $", re.IGNORECASE)
_THROUGH = re.compile(r" ?(?:to|through|[-–—]) ?")
_JOINED = re.compile(r",? ?(?:and|but|to|[-–—])? ?")
_SCALE = re.compile(r"(\d+(?:,\d{3})*(?:\.\d+)?) (?:thousand|million|billion)\b")
_DASH_BETWEEN = re.compile(r"(?<=[\d%])-(?=[$\d])")


@dataclass(frozen=True, slots=True)
class Range:
    """Words that bound a quantity. A `bare` amount has no comparison, and stands for itself."""

    bounds: Condition
    unit: str | None
    start: int
    end: int
    bare: bool = False

    def of(self, name: str) -> Condition:
        return replace(self.bounds, input=name)


@remembered
def find_amounts(text: str, counts: bool = False) -> tuple[Figure, ...]:
    """The figures that are not dates. `counts` adds number words with no unit: "matched by two others"."""
    found = [
        Figure(f"{int(m[1] or 0) + Decimal(m[2]) / int(m[3]):f}", "percent", *m.span())
        for m in _FRACTION.finditer(text)
    ]
    for short in _SHORT.finditer(text):
        amount = Decimal(short[2]).scaleb(_POWERS[short[3].lower()])
        found.append(Figure(f"{amount:f}", "dollar" if short[1] or short[3] == "¢" else None, *short.span()))
    figures = find_figures(_DASH_BETWEEN.sub("–", text))
    if counts:
        words = ((m, find_figures(f"{m[0]} days")[0]) for m in _COUNT_WORD.finditer(text))
        figures += [Figure(figure.value, None, *m.span()) for m, figure in words]
    taken = {offset for figure in found for offset in range(figure.start, figure.end)}
    for figure in figures:
        if figure.start not in taken:
            taken.update(range(figure.start, figure.end))
            counted = None if figure.unit else _COUNTED.match(text, figure.end)
            if counted:
                end = figure.end if " or " in counted[0] else counted.end()
                figure = replace(figure, unit=counted[1], end=end)
            found.append(figure)
    return tuple(sorted((each for each in found if each.unit != "date"), key=lambda figure: figure.start))


@remembered
def find_ranges(text: str, counts: bool = False) -> tuple[Range, ...]:
    """Each amount with its comparison. Two that close a range from both ends come as one."""
    found: list[Range] = []
    for amount in find_amounts(text, counts):
        single = _compared(text, amount)
        joined = _joined(text, found[-1], single) if found else None
        if joined:
            found[-1] = joined
        else:
            found.append(single)
    return tuple(found)


def _compared(text: str, amount: Figure) -> Range:
    before = _BEFORE.search(text, max(amount.start - 40, 0), amount.start)
    words = before or _AFTER.match(text, amount.end)
    if words is None or words.lastgroup is None:
        exactly = Condition("", at_least=amount.amount, at_most=amount.amount)
        return Range(exactly, amount.unit, amount.start, amount.end, bare=True)
    ends = {words.lastgroup.rstrip("_"): amount.amount}
    bounds = Condition("", (), (), *(ends.get(end) for end in ("at_least", "above", "at_most", "below")))
    return Range(bounds, amount.unit, min(amount.start, words.start()), max(amount.end, words.end()))


def _joined(text: str, first: Range, second: Range) -> Range | None:
    low, high, between = first.bounds, second.bounds, text[first.end : second.start]
    if first.unit and second.unit and first.unit != second.unit:
        return None
    opens = _OPENS_SPAN.search(text, max(first.start - 8, 0), first.start)
    if second.bare:
        fits = _THROUGH.fullmatch(between) or (opens and between == " and ")
    else:
        fits = _JOINED.fullmatch(between) and high.at_least is None and high.above is None
        if first.bare and not between.strip():  # "$0.01 below $3" is an amount and its condition
            fits = fits and text[second.start :].lower().startswith("up to")
    if not fits or not (first.bare or (low.at_most is None and low.below is None)):
        return None
    if low.bounds[0] >= high.bounds[-1]:
        return None
    if text.endswith("+", 0, first.end):  # "10+ to 50" follows a band that ends at 10
        low = Condition("", above=low.at_least)
    scaled = _SCALE.search(text, second.start, second.end)
    if scaled and low.bounds[0] < (printed := Decimal(scaled[1].replace(",", ""))):  # "10 to 50 million"
        at_least, above = (b and b * (high.bounds[-1] // printed) for b in (low.at_least, low.above))
        low = Condition("", at_least=at_least, above=above)
    bounds = Condition("", (), (), low.at_least, low.above, high.at_most, high.below)
    return Range(bounds, first.unit or second.unit, opens.start() if opens else first.start, second.end)
