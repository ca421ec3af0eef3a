"""Lists of criteria, of which all or any must be met."""

import re
from dataclasses import replace

from ruleline_model.compiler.conditions import EXCEPT, IF
from ruleline_model.compiler.context import FORMULA
from ruleline_model.compiler.quantities import Range, find_ranges
from ruleline_model.compiler.scope import Scope, named
from ruleline_model.compiler.statement import Topic
from ruleline_model.compiler.texts import Sentence
from ruleline_model.compiler.wording import outside_brackets, shortened, squeezed
from ruleline_model.runtime.decision import NO, YES, Field, Row, Table, Type

_NAMES_CRITERIA = re.compile(
    r"\b(?:following|satisf\w+|meets?|subject to) (?:[\w-]+ ){0,4}"
    r"(?:criteria|conditions|standards)\b.{0,160}:$"
    r"|\b(?:if|when|unless|meets?|satisf\w+) (?:any|all|each|one)(?: one| or more)?"
    r" of the following\b.{0,60}:$",
    re.IGNORECASE,
)
_OPENS_TEST = re.compile(r"(?:\b(?:if|that|who|which|when|where|unless)|\bmeans?\b[^.]{0,120})[, ]*:$")
_COUNTS = re.compile(
    r"\b(?:two|three|four|at least \w+) (?:or more )?of the following"
    r"|not limited to|\bfactors\b|(?:provides?|states?) that:"
)
_ENDING = re.compile(r"[;,] (and|or)\W*$")
_CONJUNCT = re.compile(r", and (?=the |no |each )|,? and (?=is |are |has |have )|, except that (?=[^,]*\d)")
_TANGLE = re.compile(
    rf"\b(?:{EXCEPT}|provided|either|in the case of)\b|[,;] or\b|\bor (?:has|have|is|are)\b|:"
)
_NEGATION = re.compile(r"(?<!that are )(?<!that is )\b(?:not|no|never|neither|none)\b(?!-)", re.IGNORECASE)
_MOST_WORDS = 45  # a longer criterion says more than one number can stand for
_MOST_ITEMS = 40


def criteria_table(lead_in: Sentence) -> tuple[Topic, Table] | None:
    """Each criterion is a number to test where it has one plain threshold, else a question."""
    items, words = lead_in.items, lead_in.words.rstrip()
    is_named = bool(_NAMES_CRITERIA.search(words))
    if (
        not 2 <= len(items) <= _MOST_ITEMS
        or _COUNTS.search(words)
        or not (is_named or _OPENS_TEST.search(words))
    ):
        return None
    joints = {found[1] for item in items[:-1] if (found := _ENDING.search(_whole(item)))}
    # An item after the one that the conjunction closes shows that the outline was misread.
    if len(joints) != 1 or not _ENDING.search(_whole(items[-2])) or FORMULA.search(words):
        return None
    needs_all = joints == {"and"} and not re.search(r"\b(?:any|one)(?: one| or more)? of\b", words)
    criteria = [_criterion(n, item) for n, item in enumerate(items, 1)]
    if not is_named and all(scope.unknown for parts in criteria for scope in parts):
        return None
    met = Field("met", Type.YES_NO, f"whether {'all' if needs_all else 'any'} of the criteria are met")
    rows = _rows(lead_in, criteria, needs_all)
    inputs = tuple(field for parts in criteria for scope in parts for field in scope.fields.values())
    return Topic("criteria", shortened(words, 160), (met,)), Table(inputs, (met,), rows)


def _rows(lead_in: Sentence, criteria: list[list[Scope]], needs_all: bool) -> tuple[Row, ...]:
    opening = lead_in.text.step(lead_in.words)
    rows = []
    for item, parts in zip(lead_in.items, criteria, strict=True):
        reason = item.text.step(f"{'Not met' if needs_all else 'Met'}: {shortened(_whole(item), 600)}")
        if needs_all:
            ways = [way for scope in parts for way in (~scope).ways]
        else:
            ways = [{name: each for scope in parts for name, each in scope.ways[0].items()}]
        rows += [
            Row(tuple(way.values()), {"met": NO if needs_all else YES}, (reason, opening)) for way in ways
        ]
    verdict = "Every criterion is met" if needs_all else "No criterion is met"
    last = replace(opening, reason=f"{verdict}: {lead_in.words}")
    return (*rows, Row((), {"met": YES if needs_all else NO}, (last,)))


def _whole(item: Sentence) -> str:
    """An item with its later sentences and the items under it."""
    parts = (part for each in (item, *item.later) for part in (each.words, *map(_whole, each.items)))
    return squeezed(" ".join(parts))


def _criterion(number: int, item: Sentence) -> list[Scope]:
    words = _ENDING.sub("", _whole(item)).rstrip(" .;:")
    is_plain = not item.items and item.following is None
    parts = _CONJUNCT.split(words) if is_plain and not _TANGLE.search(_CONJUNCT.sub(" ", words)) else [words]
    thresholds = [_threshold(part) if is_plain else None for part in parts]
    if not any(thresholds):
        parts, thresholds = [words], [None]
    found = []
    for n, (part, threshold) in enumerate(zip(parts, thresholds, strict=True)):
        prefix = f"item_{number}{chr(ord('a') + n) if len(parts) > 1 else ''}"
        found.append(_tested(prefix, part, threshold) if threshold else Scope.question(part, prefix))
    return found


def _threshold(words: str) -> Range | None:
    """The last threshold is the one that the criterion tests; any before it say what it is about."""
    visible = outside_brackets(words)
    if _TANGLE.search(visible) or FORMULA.search(words) or len(words.split()) > _MOST_WORDS:
        return None
    ranges = [each for each in find_ranges(words) if not each.bare and visible[each.start] != "\0"]
    ranges = [each for each in ranges if not words.startswith("within", each.start)] or ranges
    if not ranges or len(ranges[-1].bounds.bounds) > 1 or len(_NEGATION.findall(words)) > 1:
        return None
    last = ranges[-1]
    tail = visible[last.end :]
    joins_another = len(ranges) > 1 and re.search(r"\b(?:and|or)\b", visible[ranges[-2].end : last.start])
    # With a negation, "within" bounds what must not have happened, and that may never have happened.
    is_barred_period = words.startswith("within", last.start) and _NEGATION.search(words)
    is_compound = re.search(rf"\b(?:and|{IF})\b", tail) or re.search(r"\band\b", visible[: last.start])
    return None if joins_another or is_barred_period or is_compound else last


def _tested(prefix: str, words: str, threshold: Range) -> Scope:
    unit = threshold.unit
    name = f"{prefix}_{named(unit or 'number')}{'' if unit in (None, 'percent') else 's'}"
    blanked = squeezed(f"{words[: threshold.start]} ___ {words[threshold.end :]}")
    is_negated = bool(_NEGATION.search(words[: threshold.start]))
    is_floor = threshold.bounds.at_least is not None or threshold.bounds.above is not None
    meaning = f"the {('highest' if is_floor else 'lowest') if is_negated else 'actual'} figure for: {blanked}"
    scope = Scope.of(Field(name, Type.NUMBER, meaning, unit), threshold.of(name))
    return ~scope if is_negated else scope
