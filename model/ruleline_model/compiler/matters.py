"""Sentences that set one matter, such as a fee and its exceptions, are rows of one decision."""

import re
from dataclasses import replace

from ruleline_model.compiler.conditions import Reader
from ruleline_model.compiler.statement import Statement
from ruleline_model.compiler.texts import Sentence

_CASES = r"(?P<cases>(?:for|to|on|if|when|where) [^;:]+?)\.?"
_WAIVERS = (
    re.compile(rf"No (?P<thing>[\w -]{{1,60}}?) (?:is|shall be|will be) (?:charged|assessed|due) {_CASES}"),
    re.compile(rf"(?:The|This) (?P<thing>[\w -]{{1,60}}?) (?:is|shall be|will be) waived {_CASES}"),
)


def are_one_matter(earlier: Sentence, first: Statement, later: Sentence, second: Statement) -> bool:
    """They set the same thing, side by side, and one narrows the other."""
    mine, theirs = first.topic, second.topic
    if not mine.matter or (mine.matter, mine.name) != (theirs.matter, theirs.name):
        return False
    differ = first.scope.ways != second.scope.ways or first.actor.lower() != second.actor.lower()
    tested, also_tested = set(first.scope.fields), set(second.scope.fields)
    are_nested = tested <= also_tested or also_tested <= tested
    return differ and (are_nested or not first.actor) and _side_by_side(earlier, later)


def _side_by_side(earlier: Sentence, later: Sentence) -> bool:
    if earlier.text.is_prose or later.text.is_prose:
        return earlier.text is later.text
    same_place = (earlier.headings, earlier.lead_in) == (later.headings, later.lead_in)
    return same_place and earlier.text.address.parent == later.text.address.parent


def waiver(sentence: Sentence, earlier: Sentence, first: Statement, reader: Reader) -> Statement | None:
    """ "No taker fee is charged for customers", as a row of the decision that sets that fee."""
    found = next(filter(None, (pattern.fullmatch(sentence.words) for pattern in _WAIVERS)), None)
    if not found or not f" {first.topic.matter}".endswith(f" {found['thing'].lower()}"):
        return None
    scope = reader.scope(found["cases"])
    if scope.is_everything or not _side_by_side(earlier, sentence):
        return None
    nothing = {first.topic.outputs[0].name: "0"}
    row = Statement(first.topic, scope, nothing, sentence.text, sentence.words, sentence.start, overrides=())
    return replace(row, naming=f"{found['thing']} waived", source=sentence)


def joined(statements: list[Statement], reader: Reader) -> list[Statement]:
    """Where one duty is laid on several actors, each becomes a condition."""
    if len({each.actor.lower() for each in statements} - {""}) < 2:
        return statements
    return [replace(each, scope=each.scope & reader.scope(each.actor)) for each in statements]
