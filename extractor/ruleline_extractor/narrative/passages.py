"""The passages that tell what a provision says today, or would say."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ruleline_core.address import Address
from ruleline_core.amendment import Description, Op
from ruleline_core.body import Body, Part
from ruleline_core.citation import Tense
from ruleline_extractor.narrative.prose import Sentence
from ruleline_extractor.narrative.statements import Ground, Line
from ruleline_extractor.narrative.tellings import Grip, Telling

_PARTS = (Part.TERMS, Part.PURPOSE, Part.OTHER, Part.DISCUSSION)


@dataclass(frozen=True, slots=True)
class _Subject:
    addresses: tuple[Address, ...]
    tense: Tense


@dataclass(slots=True)
class _Passage:
    subject: _Subject
    first: Sentence
    last: Sentence
    carries_on: bool = True


def descriptions(body: Body, lines: Sequence[Line], added: Sequence[Address]) -> list[Description]:
    """`added` are the addresses that exist only once the filing is in force."""
    reader = _Reader(added)
    lines = [line for line in lines if line.sentence.part in _PARTS]
    for index, line in enumerate(lines):
        reader.read(line, lines[index + 1 : index + 6])
    return [
        Description(address, passage.subject.tense, body.quote(passage.first.start, passage.last.end))
        for passage in reader.passages
        for address in dict.fromkeys(passage.subject.addresses)
    ]


@dataclass
class _Reader:
    added: Sequence[Address]
    passages: list[_Passage] = field(default_factory=list)
    running: _Passage | None = None
    previous: Sentence | None = None
    in_example: bool = False
    current: tuple[Address, ...] = ()  # what "the current rule" means here
    proposed: tuple[Address, ...] = ()  # and "the proposed rule"
    is_setting_out: bool = False  # a new provision was announced, and nothing has been argued since

    def read(self, line: Line, coming: Sequence[Line]) -> None:
        sentence = line.sentence
        opens_paragraph = self._enter(sentence)
        self.in_example |= sentence.has("example")
        subject = self._opened(line, coming)
        self._learn(line, subject)
        if subject and self.running and self.running.subject == subject and not opens_paragraph:
            self.running.last = sentence
        elif subject:
            self._start(subject, sentence, carries_on=not _is_by_the_way(line))
        elif self._stops(line):
            self.running = None
        elif self.running:
            self.running.last = sentence
        elif line.telling and line.telling.addresses and not sentence.in_footnote:
            self._start(self._subject(line.telling), sentence, carries_on=False)
        elif opens_paragraph and self.is_setting_out and _is_normative(sentence, coming):
            self._start(_Subject(self.proposed, Tense.PROPOSED), sentence)
        if self.running and not self.running.carries_on:
            self.running = None

    def _enter(self, sentence: Sentence) -> bool:
        """Forget what does not reach this sentence. Return whether it opens a paragraph."""
        previous, self.previous = self.previous, sentence
        if previous and previous.paragraph == sentence.paragraph:
            return False
        self.in_example = previous is not None and self.in_example and previous.shape.endswith(":")
        if previous is None or previous.section != sentence.section or sentence.in_footnote:
            self.current, self.proposed, self.is_setting_out, self.running = (), (), False, None
        elif not (sentence.has("refers_back") or ("\n" in previous.shape and "\n" in sentence.shape)):
            self.running = None
        return True

    def _start(self, subject: _Subject, sentence: Sentence, carries_on: bool = True) -> None:
        self.running = _Passage(subject, sentence, sentence, carries_on)
        self.passages.append(self.running)

    def _opened(self, line: Line, coming: Sequence[Line]) -> _Subject | None:
        """The subject that the sentence's own words give it."""
        sentence, told = line.sentence, line.telling
        changed = tuple(s.edit.result for s in line.statements if s.edit.op is not Op.DELETE)
        if changed and line.statements[0].ground is not Ground.PRESUMED:
            return _Subject(changed, Tense.PROPOSED) if _gives_content(line) else None
        if line.statements and not changed:
            return None
        if told and told.grip >= Grip.FRAME:
            is_told = told.addresses and not sentence.has("example") and not sentence.has("opinion")
            return self._subject(told) if is_told else None
        if self.in_example or sentence.part is Part.DISCUSSION or sentence.in_footnote:
            return None
        if told and told.grip is Grip.NOTE:
            return self._subject(told) if told.addresses and not _is_aside(sentence) else None
        return self._by_voice(sentence, coming)

    def _by_voice(self, sentence: Sentence, coming: Sequence[Line]) -> _Subject | None:
        if sentence.has("new_voice"):
            subject = _Subject(self.proposed, Tense.PROPOSED)
        elif "current" in sentence.shape or sentence.has("old_voice"):
            if not sentence.has("old_voice"):
                return None
            running = self.running.subject if self.running else None
            if running and running.tense is Tense.CURRENT:
                subject = running
            else:
                subject = _Subject(tuple(_amended_next(sentence, coming)) or self.current, Tense.CURRENT)
        else:
            return None
        return subject if subject.addresses and not _is_aside(sentence) else None

    def _subject(self, told: Telling) -> _Subject:
        is_new = told.tense is not Tense.CURRENT and any(new.holds(told.addresses[0]) for new in self.added)
        is_proposed = is_new or told.tense is Tense.PROPOSED
        return _Subject(told.addresses, Tense.PROPOSED if is_proposed else Tense.CURRENT)

    def _learn(self, line: Line, subject: _Subject | None) -> None:
        if line.statements:
            edits = [statement.edit for statement in line.statements]
            results = tuple(dict.fromkeys(edit.result for edit in edits if edit.op is not Op.DELETE))
            if not (
                len(results) == 1
                and any(wide.holds(results[0]) for wide in self.proposed)
                and _is_presumed(line)
            ):
                self.proposed = results if len(results) == 1 else ()
            self.is_setting_out = bool(self.proposed) and self.proposed[0] in self.added
            old = tuple(dict.fromkeys(edit.target for edit in edits if edit.target not in self.added))
            self.current = old if len(old) == 1 else ()
        elif self.is_setting_out and line.sentence.has("opinion"):
            self.is_setting_out = False
        if subject and subject.tense is Tense.CURRENT and line.telling and line.telling.grip >= Grip.FRAME:
            self.current, self.is_setting_out = subject.addresses, False

    def _stops(self, line: Line) -> bool:
        """Whether a sentence with no subject of its own is no part of any description."""
        sentence, told = line.sentence, line.telling
        if self.in_example or line.statements or line.speaks_of_change:
            return True
        if not (self.running or told or self.is_setting_out):
            return True
        if (told and not told.addresses) or any(reference.foreign for reference in sentence.references):
            return True
        if self.running and self.running.subject.tense is Tense.CURRENT and "propos" in sentence.shape:
            return True
        if self.running and self.running.subject.tense is Tense.PROPOSED and sentence.has("old_voice"):
            return True
        return _is_aside(sentence) or sentence.has("other_text") or sentence.has("elsewhere")


def _is_presumed(line: Line) -> bool:
    return line.statements[0].ground is Ground.PRESUMED


def _is_aside(sentence: Sentence) -> bool:
    return sentence.has("argument") or sentence.has("boilerplate")


def _is_by_the_way(line: Line) -> bool:
    """A passing "See Rule 5" vouches for its own sentence only."""
    told = line.telling
    is_noted = told is not None and told.grip is Grip.NOTE and told.tense is not Tense.PROPOSED
    return (is_noted and not line.statements) or line.sentence.part is Part.TERMS


def _gives_content(line: Line) -> bool:
    sentence = line.sentence
    if sentence.has("opinion") or len({statement.edit.result.rule for statement in line.statements}) > 3:
        return False
    return (
        sentence.has("content") or (line.statements[0].ground is Ground.IMPLIED and sentence.has("new_voice"))
    )


def _is_normative(sentence: Sentence, coming: Sequence[Line]) -> bool:
    """Whether the paragraph that this sentence opens lays down what must happen."""
    rest = [line.sentence for line in coming[:2] if line.sentence.paragraph == sentence.paragraph]
    return any(s.has("normative") and not s.has("example") for s in (sentence, *rest))


def _amended_next(sentence: Sentence, coming: Sequence[Line]) -> Iterator[Address]:
    """The target in "Currently, ... The Exchange proposes to amend Rule 5", if there is just one."""
    for line in coming:
        if line.sentence.paragraph != sentence.paragraph:
            return
        if line.statements:
            edits = {statement.edit for statement in line.statements}
            yield from (edit.target for edit in edits if len(edits) == 1 and edit.op is not Op.ADD)
            return
