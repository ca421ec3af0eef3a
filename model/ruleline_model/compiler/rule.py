"""The decisions of one rule on one day."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ruleline_core.address import Address
from ruleline_core.provision import tables
from ruleline_model.compiler.audit import audited
from ruleline_model.compiler.conditions import Reader
from ruleline_model.compiler.criteria import criteria_table
from ruleline_model.compiler.grids import grid_statements, listed_grid
from ruleline_model.compiler.limits import limit_statements
from ruleline_model.compiler.matters import are_one_matter, joined, waiver
from ruleline_model.compiler.neighbours import Neighbours
from ruleline_model.compiler.precedence import Lookup, build_table
from ruleline_model.compiler.quantities import find_amounts
from ruleline_model.compiler.scope import Tangled
from ruleline_model.compiler.statement import Statement, Topic
from ruleline_model.compiler.subjects import subjects_in
from ruleline_model.compiler.texts import Sentence, Text, read_sentences
from ruleline_model.compiler.vocabulary import Vocabulary
from ruleline_model.runtime.decision import Condition, Step, Table

_UNIT = re.compile(r"[$%]|cent|day|week|month|year|hour|minute|second|contract|share|point|lot|leg")
_PRINCIPLES = re.compile(r"\bthe following (?:\w+ ){1,2}appl(?:y|ies):$", re.IGNORECASE)
_CLOSED = "Assumed: “above” includes the bound, as the rule's own text has it."
_CARRIED = "Assumed: {} changes no more of this provision than its prose tells."


@dataclass(frozen=True, slots=True)
class Compiled:
    topic: Topic
    table: Table


def slug(address: Address) -> str:
    """The part of a decision's name that tells its provision: `4210-e-2-a`."""
    return "-".join(re.findall(r"[a-z0-9.]+", address.partition(" ")[2].lower())).replace("-.", ".")


def compile_rule(
    texts: Sequence[Text],
    vocabulary: Vocabulary,
    lookup: Lookup = lambda cited, name: None,
    only: str | None = None,
) -> dict[str, Compiled]:
    """By name. The texts are in outline order. `only` spares the work on all but one subject."""
    prose: dict[Address, str] = defaultdict(str)
    for text in (text for text in texts if text.is_prose):
        prose[text.address] += f" {text.words}"
    texts = _each_passage_once([text for text in texts if not text.is_gloss])
    found = _Reading([text for text in texts if not text.superseded], vocabulary, only, prose)
    for change in dict.fromkeys(text.change for text in texts if text.superseded):
        found.carry([text for text in texts if text.superseded and text.change == change])
    compiled = dict(found.criteria)
    topics = {(s.text.address, s.words): s.topic for some in found.statements.values() for s in some}
    neighbours = Neighbours(found.sentences if topics else (), topics)
    for name, statements in found.statements.items():
        reader = Reader(vocabulary, vocabulary.subjects.get(name))
        statements = joined(statements, reader) if name in found.shared else statements
        statements = audited(neighbours.heeded(_with_printed_bounds(statements), reader), reader)
        table = build_table(statements, vocabulary, lookup)
        topic = replace(statements[0].topic, name=name)
        # A subject's conflicts are worth telling. Elsewhere a table with no answer is a misreading.
        if topic.is_subject or any(row.outputs is not None for row in table.rows):
            compiled[name] = Compiled(topic, table)
    return compiled


def _with_printed_bounds(statements: list[Statement]) -> list[Statement]:
    """Prose says "above $3" loosely. Where the rule's own text puts $3 in the upper range, so does this."""
    printed = [
        c for each in statements if not each.text.is_prose for way in each.scope.ways for c in way.values()
    ]

    def closed(condition: Condition) -> Condition:
        bound = condition.above
        is_loose = bound is not None and Condition(condition.input, at_least=bound) in printed
        return replace(condition, above=None, at_least=bound) if is_loose else condition

    found = []
    for each in statements:
        ways = tuple({name: closed(condition) for name, condition in way.items()} for way in each.scope.ways)
        if each.text.is_prose and ways != each.scope.ways:
            remarks = (*each.remarks, Step(str(each.text.address), _CLOSED))
            each = replace(each, scope=replace(each.scope, ways=ways), remarks=remarks)
        found.append(each)
    return found


def _each_passage_once(texts: Sequence[Text]) -> list[Text]:
    """A passage about several provisions is said of the one that holds them all."""
    kept: dict[object, Text] = {}
    for n, text in enumerate(texts):
        key = (text.words, text.superseded) if text.is_prose else n
        first = kept.setdefault(key, text)
        if not first.address.holds(text.address):
            shared = next(each for each in first.address.ancestors if each.holds(text.address))
            kept[key] = replace(first, address=shared, home=None)
    return list(kept.values())


class _Reading:
    """The statements of some texts, by the name of their decision. `prose` is all of it, by provision."""

    def __init__(
        self, texts: Sequence[Text], vocabulary: Vocabulary, only: str | None, prose: dict[Address, str]
    ) -> None:
        self._vocabulary, self._only, self._prose = vocabulary, only, prose
        self.statements: dict[str, list[Statement]] = defaultdict(list)
        self.criteria: dict[str, Compiled] = {}
        self.shared: set[str] = set()  # the decisions that several sentences make together
        self._opened: dict[str, Sentence] = {}  # the first sentence of each decision that others may join
        self._names: Counter[str] = Counter()
        self._seen: set[tuple[Address, str]] = set()
        self.sentences = sentences = read_sentences(texts)
        previous = {each.following: each for each in sentences}
        for sentence in sentences:
            with suppress(Tangled):
                self._sentence(sentence, previous.get(sentence))
        for text in (text for text in texts if "\t" in text.words):
            own = [each for each in sentences if each.text is text]
            for grid in tables(text.words):
                start = text.words.find("\t".join(grid[0]))
                before = [each for each in own if each.start < start]
                with suppress(Tangled):
                    self._grid(grid, before[-1] if before else Sentence(text, 0, ""))

    def carry(self, earlier: list[Text]) -> None:
        """Keep what a change told only in prose leaves standing, as far as that can be known.

        If the prose restates a subject, the earlier words still hold for the other cases. If it only names
        a new figure, they hold with that figure. Otherwise what it did to them is unknown.
        """
        change = earlier[0].change
        told = {name for name, some in self.statements.items() if any(s.text.change == change for s in some)}
        amended = [replace(text, words=text.amended, cited=()) for text in earlier if text.amended]
        for texts, is_amended in ((earlier, False), (amended, True)):
            reading = _Reading(texts, self._vocabulary, self._only, self._prose)
            for name, statements in reading.statements.items():
                if (name not in told) if is_amended else (name in told and statements[0].topic.is_subject):
                    self.statements[name] += [_carried(statement) for statement in statements]
            if is_amended:
                self.criteria = reading.criteria | self.criteria

    def _sentence(self, sentence: Sentence, previous: Sentence | None) -> None:
        if sentence.text.is_prose:  # a filing repeats itself, and its passages overlap
            if (sentence.text.address, sentence.words) in self._seen:
                return
            self._seen.add((sentence.text.address, sentence.words))
        named = subjects_in(sentence.words, self._vocabulary)
        if subject := next((each for each in named if each.fits(self._context(sentence))), None):
            wanted = self._only in (None, subject.name)
            read = (
                [each for each in subject.statements(sentence, previous) if each.scope.ways] if wanted else []
            )
            if read:
                self.statements[subject.name] += [replace(each, source=sentence) for each in read]
                return
        if not sentence.text.is_prose and self._as_list(sentence):
            return
        if self._only:
            return
        if grid := listed_grid(sentence):
            self._grid(grid, sentence)
            self.sentences = [each for each in self.sentences if each.lead_in is not sentence]
        elif criteria := criteria_table(sentence):
            name = self._name(sentence, criteria[0])
            self.criteria[name] = Compiled(replace(criteria[0], name=name), criteria[1])
        if sentence.items or _has_amount(sentence.words):
            self._add(limit_statements(sentence, self._vocabulary), sentence)
        for name, earlier in self._opened.items():
            if waived := waiver(sentence, earlier, self.statements[name][0], Reader(self._vocabulary)):
                self.statements[name].append(waived)

    def _as_list(self, sentence: Sentence) -> bool:
        """Read a list whose subject an earlier sentence names."""
        before = sentence.text.words[: sentence.start] if _PRINCIPLES.search(sentence.words) else ""
        for subject in subjects_in(before, self._vocabulary):
            if subject.fits(self._context(sentence)):
                read = [each for each in subject.listed(sentence) if each.scope.ways]
                if read and self._only in (None, subject.name):
                    self.statements[subject.name] += [replace(each, source=sentence) for each in read]
                return bool(read)
        return False

    def _grid(self, grid: list[list[str]], lead_in: Sentence) -> None:
        self._add(grid_statements(grid, lead_in, self._context(lead_in), self._vocabulary), lead_in)

    def _add(self, statements: list[Statement], sentence: Sentence) -> None:
        statements = [replace(each, source=sentence) for each in statements if each.scope.ways]
        if not statements or self._only not in (None, statements[0].topic.name):
            return
        for name, earlier in self._opened.items():
            if are_one_matter(earlier, self.statements[name][0], sentence, statements[0]):
                self.shared.add(name)
                break
        else:
            name = self._name(sentence, statements[0].topic)
            if statements[0].topic.matter:
                self._opened[name] = sentence
        self.statements[name] += statements

    def _name(self, sentence: Sentence, topic: Topic) -> str:
        if topic.is_subject:
            return topic.name
        name = f"{slug(sentence.text.home or sentence.text.address)}-{topic.name}"
        self._names[name] += 1
        return name if self._names[name] == 1 else f"{name}-{self._names[name]}"

    def _context(self, sentence: Sentence) -> str:
        return " ".join(_surroundings(sentence)) + self._prose[sentence.text.address]


def _has_amount(words: str) -> bool:
    return bool(_UNIT.search(words)) and any(amount.unit for amount in find_amounts(words))


def _surroundings(sentence: Sentence) -> Iterator[str]:
    yield from (sentence.text.title or "", *sentence.headings, sentence.words)
    yield from (lead_in.words for lead_in in sentence.lead_ins)


def _carried(statement: Statement) -> Statement:
    remark = Step(str(statement.text.address), _CARRIED.format(statement.text.change))
    return replace(statement, remarks=(*statement.remarks, remark))
