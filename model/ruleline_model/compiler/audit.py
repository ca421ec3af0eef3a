"""The check that no word behind a row is lost, whichever reader made the row.

The transaction fee is $0.25 per contract for SPY, executed during the overnight session.
    |-- subject --|   amount  |- harmless -| tested |------- left over, so asked -------|

It knows no wordings of conditions. It strikes out what the rows account for, and asks about the rest.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from ruleline_model.compiler.conditions import INCLUDING, Reader
from ruleline_model.compiler.frames import unframed
from ruleline_model.compiler.quantities import find_ranges
from ruleline_model.compiler.scope import Scope, named
from ruleline_model.compiler.statement import SameAs, Statement
from ruleline_model.compiler.texts import Sentence
from ruleline_model.compiler.vocabulary import any_of
from ruleline_model.compiler.wording import REFERENCE, bare_name, blank, blank_span, masked, squeezed
from ruleline_model.compiler.words import stems, words_of
from ruleline_model.runtime.decision import YES, Field, Step, Type

# The readers turn these into logic, but only in the sentence or cell that holds the amount.
_LOGIC = stems(
    "above below but case equal except exception exceed excluding greater higher however if least less long"
    " longer lower more most net no non not once other otherwise provided same smaller so standard than time"
    " unless up when whenever where while wider within"
)
# Most citations only explain. In "orders entered under Rule 5.2", one picks out the cases.
_PICKING = re.compile(
    r"\b(?:orders?|trades?|series|options|class(?:es)?|contracts|securities|transactions|members)"
    r"(?: (?:that (?:are|is) )?\w+ed)? (?:under|pursuant to|(?:set forth )?in) "
    rf"(?!this )(?P<cited>{REFERENCE})",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class _Account:
    """What the rows of one sentence, or one row of a table, test, ask, name and give."""

    fields: dict[str, Field]
    words: frozenset[str]
    numbers: frozenset[Decimal]


def audited(statements: Sequence[Statement], reader: Reader) -> list[Statement]:
    """The statements of one decision, with yes/no inputs for the passages that have words left over."""
    together: dict[object, list[Statement]] = defaultdict(list)
    for each in statements:
        together[each.text.address, each.words].append(each)
    accounts = {key: _account(some, reader) for key, some in together.items()}
    left = [_unaccounted(each, accounts[each.text.address, each.words], reader) for each in statements]
    # Two passages with the same words left over are still two questions.
    names = Counter(name for _, name in {pair for some in left for pair in some.items()})
    left = [{p: name if names[name] == 1 else named(p, prefix="is_") for p, name in s.items()} for s in left]
    # What is left over in every row is asked once. A subject may join rows of other rules, so it names each.
    answering = [some for each, some in zip(statements, left, strict=True) if each.value]
    first = answering[0] if answering and not reader.subject else {}
    shared = [passage for passage in first if all(passage in some for some in answering)]
    return [_asking(_titled(each, reader), some, shared) for each, some in zip(statements, left, strict=True)]


def _account(statements: list[Statement], reader: Reader) -> _Account:
    tests = [test for each in statements for way in each.scope.ways for test in way.values()]
    # A scope keeps the fields of conditions that were set aside, and those account for nothing.
    tested = {test.input for test in tests}
    fields = {name: f for each in statements for name, f in each.scope.fields.items() if name in tested}
    said = [*fields, *(name for each in statements for name in (each.naming, *_titles(each, reader)))]
    said += [value for test in tests for value in (*test.one_of, *test.none_of)]
    for field in (field for name, field in fields.items() if name not in reader.vocabulary.inputs):
        chosen = {value for test in tests if test.input == field.name for value in test.one_of}
        said += [field.meaning, *(cell for cell, choice in field.aliases.items() if choice in chosen)]
    numbers = {bound for test in tests for bound in test.bounds}
    for each in statements:
        if isinstance(each.value, SameAs):
            said += each.value.facts.values()
        elif each.value:
            numbers |= {Decimal(each.value[f.name]) for f in each.topic.outputs if f.is_numeric}
    return _Account(fields, stems(" ".join(said)), frozenset(numbers))


def _titles(statement: Statement, reader: Reader) -> list[str]:
    """The headings that only name the amount, as "Routing Fees" does."""
    headings = statement.source.headings if statement.source and not reader.subject else ()
    nouns = stems(reader.vocabulary.amounts)
    return [each for each in headings if bare_name(each) == each and stems(each.split()[-1]) & nouns]


def _titled(statement: Statement, reader: Reader) -> Statement:
    steps = (Step(str(statement.text.address), f"Under the heading: {t}") for t in _titles(statement, reader))
    return replace(statement, remarks=(*statement.remarks, *steps))


def _asking(statement: Statement, left: dict[str, str], shared: list[str]) -> Statement:
    scope = statement.scope
    if shared and statement.value:
        own = [statement.words] if "applies" in scope.fields else []  # the two questions become one
        scope &= _question(list(dict.fromkeys((*own, *shared))), "applies")
    for passage, name in left.items():
        scope &= Scope() if passage in shared else _question([passage], name)
    return replace(statement, scope=scope)


def _question(passages: list[str], name: str) -> Scope:
    quoted = " ".join(f"“{squeezed(passage)}”" for passage in passages)
    asked = Field(name, Type.YES_NO, f"whether the case meets every condition in these words: {quoted}")
    return Scope.having(asked, YES)


def _unaccounted(statement: Statement, account: _Account, reader: Reader) -> dict[str, str]:
    """The passages that have words left over, each with a name for its input."""
    found = {}
    for passage, known in _passages(statement) if statement.value else ():
        framed = unframed(Sentence(statement.text, 0, passage), reader.vocabulary)
        if left := _left_over(framed.words if framed else passage, account, known, reader):
            found[passage] = named(passage if passage in statement.cells else " ".join(left), prefix="is_")
    return found


def _passages(statement: Statement) -> Iterator[tuple[str, frozenset[str]]]:
    """Each passage that governs a row, with the words that need no account in it."""
    yield from ((passage, _LOGIC) for passage in statement.cells or (statement.words,))
    if source := statement.source:
        if source.words != statement.words:
            yield source.words, _LOGIC if source.items else frozenset()
        yield from ((each.words, frozenset()) for each in source.lead_ins)
        # A heading may repeat what the sentence says.
        yield from ((heading, stems(statement.words)) for heading in source.headings)


def _left_over(passage: str, account: _Account, known: frozenset[str], reader: Reader) -> list[str]:
    vocabulary = reader.vocabulary
    words = blank(INCLUDING, masked(passage, vocabulary))
    if subject := reader.subject:
        words = blank(subject.own_words, blank(any_of(filter(None, [subject.trailing])), words))
    words = squeezed(words)
    for name, term in vocabulary.inputs.items():
        if any(name in each for each in account.fields):  # `spy_in_penny_pilot` tests that phrase too
            for pattern in (term.pattern, *term.choice_patterns.values()):
                words = blank(pattern, words)
    words = words.lower()
    for bounded in find_ranges(words, counts=True):
        if account.numbers.issuperset(bounded.bounds.bounds):
            words = blank_span(words, bounded.start, bounded.end)
    picking = " ".join(found["cited"] for found in _PICKING.finditer(passage))
    spent = account.words | known | vocabulary.harmless_stems
    return [word for word in words_of(f"{words} {picking}") if not stems(word) <= spent]
