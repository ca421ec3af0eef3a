"""The compiler's input, and its sentences with the headings and lead-ins that govern them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ruleline_core.address import Address
from ruleline_core.provision import GAP, Evidence
from ruleline_core.sentences import sentences
from ruleline_model.compiler.wording import remembered
from ruleline_model.runtime.decision import Ground, Step

_ITEM = re.compile(r" *(?:[-•] *)?(?:\(\w{1,4}\)|[-•]|[A-Za-z\d]\)) *")
_INLINE = re.compile(r"(?::|; (?:and |or )?) ?(?=\((?:\d{1,2}|[a-zA-Z]|[ivx]{1,4})\) |• )")
_HEADING = re.compile(r"(?:[A-Z][\w/’'-]* ?|(?:and|or|of|for|the|to|in|on|with|a) ){1,9}[.:]?")
_EXAMPLE = re.compile(
    r"\b(?:for (?:example|instance)|to illustrate|suppose|assume|examples? illustrates?)\b", re.I
)
_opens_example = remembered(_EXAMPLE.search)
_LONGEST = 2500  # characters; nothing is compiled from a longer sentence


@dataclass(frozen=True, slots=True)
class Text:
    """A provision's own words, or one passage of prose about it."""

    address: Address
    words: str
    ground: Ground = field(default_factory=lambda: Ground(Evidence.EXACT.value))
    home: Address | None = None  # its first address, after which its decisions are named
    title: str | None = None
    cited: tuple[tuple[int, Address], ...] = ()  # where in the words each citation starts, and its target
    is_gloss: bool = False  # prose about words that are known exactly: no table is compiled from it
    change: str | None = None  # the filing whose change to the provision is known only from prose
    superseded: bool = False  # these are the words from before that change
    amended: str | None = None  # the superseded words with that change's figures put in

    @property
    def is_prose(self) -> bool:
        return self.ground.evidence == Evidence.DESCRIBED

    def step(self, reason: str) -> Step:
        return Step(str(self.address), reason, self.ground)


@dataclass(slots=True, eq=False)
class Sentence:
    """A sentence, or one item of a list. A lead-in has `items`: the first sentence of each."""

    text: Text
    start: int
    words: str
    headings: tuple[str, ...] = ()
    lead_in: "Sentence | None" = None
    items: list["Sentence"] = field(default_factory=list)
    following: "Sentence | None" = None  # the next sentence of the same provision or item

    @property
    def lead_ins(self) -> list["Sentence"]:
        return [self.lead_in, *self.lead_in.lead_ins] if self.lead_in else []

    @property
    def later(self) -> Iterator["Sentence"]:
        sentence = self.following
        while sentence:
            yield sentence
            sentence = sentence.following

    def cited(self, start: int = 0, end: int | None = None) -> tuple[Address, ...]:
        stop = len(self.words) if end is None else end
        return tuple(target for at, target in self.text.cited if start <= at - self.start < stop)


def read_sentences(texts: Sequence[Text]) -> list[Sentence]:
    """The sentences of one rule, in order, without its examples. The texts are in outline order."""
    found: list[Sentence] = []
    above: dict[Address, tuple[tuple[str, ...], Sentence | None]] = {}
    for text in texts:
        parent = next((each for each in text.address.ancestors if each in above), None)
        headings, lead_in = above[parent] if parent and not text.is_prose else ((), None)
        if lead_in and _opens_example(lead_in.words):
            above[text.address] = headings, lead_in
            continue
        own = list(_sentences(text, headings, lead_in))
        if own and not text.is_prose and _HEADING.fullmatch(own[0].words) and not own[0].words.endswith(":"):
            headings = (*headings, own[0].words)
            for sentence in own[1:]:
                sentence.headings = headings
        if own and lead_in and lead_in.text.address == text.address.parent:
            lead_in.items.append(own[0])
        if not text.is_prose:
            opens = own[-1] if own and own[-1].words.rstrip().endswith(":") else lead_in
            above[text.address] = headings, opens
        found += _without_examples(own)
    return found


def _sentences(text: Text, headings: tuple[str, ...], inherited: Sentence | None) -> Iterator[Sentence]:
    lead_in: Sentence | None = None  # of a list within these words
    last: Sentence | None = None
    for start, end in _spans(text.words):
        label = _ITEM.match(text.words, start, end) if lead_in else None
        start = label.end() if label else start
        opens_line = text.words[start - 1 : start] == "\n"
        if lead_in and not label and (opens_line or not lead_in.items):
            lead_in, last = None, lead_in
        sentence = Sentence(text, start, text.words[start:end].rstrip(), headings, lead_in or inherited)
        if label and lead_in:
            lead_in.items.append(sentence)
        elif last:
            last.following = sentence
        last = sentence
        if sentence.words.endswith(":") and not label:
            lead_in = sentence
        yield sentence


@remembered
def _spans(words: str) -> tuple[tuple[int, int], ...]:
    return tuple(_pieces(words))


def _pieces(words: str) -> Iterator[tuple[int, int]]:
    """Sentences, cut also at the items of a list that runs on after a colon. Table rows are left out."""
    for line in re.finditer(r"[^\n]+", words):
        if "\t" in line[0] or line[0] == GAP:
            continue
        listing = False
        for start, end in sentences(words, *line.span()):
            for cut in _INLINE.finditer(words, start, end):
                listing = listing or cut[0].startswith(":")
                if listing:
                    yield start, cut.end()
                    start = cut.end()
            yield start, end


def _without_examples(own: list[Sentence]) -> Iterator[Sentence]:
    """An example runs to the end of its paragraph."""
    until = -1
    for sentence in own:
        if _opens_example(sentence.words):
            until = f"{sentence.text.words}\n".index("\n", sentence.start)
        if sentence.start >= until and len(sentence.words) <= _LONGEST:
            yield sentence
