"""Which of the provisions that a clause cites it changes, and how."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from ruleline_core.address import Address
from ruleline_core.amendment import Op
from ruleline_core.citation import Tense
from ruleline_extractor.narrative.clauses import Clause, Token
from ruleline_extractor.narrative.lexicon import Action, words
from ruleline_extractor.narrative.prose import Reference


@dataclass(frozen=True, slots=True)
class Edit:
    op: Op
    target: Address
    moved_to: Address | None = None

    @property
    def result(self) -> Address:
        """Where the provision stands afterwards."""
        return self.moved_to or self.target


class _Link(Enum):
    """How a citation hangs on the verb."""

    OBJECT = auto()  # amend Rule 5
    EDITED = auto()  # make changes to Rule 5
    PLACE = auto()  # add a sentence to Rule 5
    HOLDER = auto()  # raise the fee set forth in Rule 5
    JOINED = auto()  # ... and Rule 6
    POINTER = auto()  # consistent with Rule 5


@dataclass(frozen=True, slots=True)
class _Mention:
    reference: Reference
    link: _Link
    preposition: str
    is_new: bool
    index: int


def edits(clause: Clause) -> list[Edit]:
    """What the clause does to the filer's own rules, as far as it names them."""
    if any(token.word == "no" for token in clause.tokens[:1]):
        return []
    mentions = list(_mentions(clause.tokens))
    named = _named(clause, mentions)
    if not named:
        return []
    later = [mention for mention in mentions if mention.index > named[-1].index]
    if clause.action is Action.MOVE:
        return _moves(clause, named, later)
    if clause.action is Action.REPLACE and named[0].link is _Link.OBJECT:
        heirs = [mention for mention in later[:1] if mention.preposition == "with"]
        if _addresses(heirs) and _addresses(heirs) != _addresses(named):
            gone = [Edit(Op.DELETE, address) for address in _addresses(named)]
            return gone + [Edit(Op.ADD, address) for address in _addresses(heirs)]
    return [Edit(_op(clause, m, named[0].link), address) for m in named for address in m.reference.own]


def _mentions(tokens: Sequence[Token]) -> Iterator[_Mention]:
    fillers = words().fillers
    for index, token in enumerate(tokens):
        if token.reference is None or token.kind != "rule":
            continue
        at = index - 1
        while at >= 0 and (tokens[at].word in fillers or _is_name(tokens[at])):
            at -= 1
        is_new = any(t.word == "new" for t in tokens[at + 1 : index])
        preposition = tokens[at].word if at >= 0 else ""
        yield _Mention(token.reference, _link(tokens, at), preposition, is_new, index)


def _is_name(token: Token) -> bool:
    return token.kind in ("adverb", "filer") or (
        token.capital and token.kind == "word" and token.word != "with"
    )


def _link(tokens: Sequence[Token], at: int) -> _Link:
    if all(token.kind == "item" for token in tokens[: at + 1]):
        return _Link.OBJECT
    token, before = tokens[at], tokens[at - 1].word if at else ""
    if token.word == "of" and (at == 0 or before in ("entirety", "all")):
        return _Link.OBJECT  # the deletion of Rule 5
    if token.kind in ("to", "place"):
        return _Link.EDITED if before in words().edits else _Link.PLACE
    if token.kind in ("and", "comma", "item"):
        return _Link.JOINED
    return _Link.HOLDER if token.kind == "holder" or token.word == "as" else _Link.POINTER


def _named(clause: Clause, mentions: Sequence[_Mention]) -> list[_Mention]:
    """The first citation that the verb reaches, and those joined to it."""
    tokens = clause.tokens
    content = next((index for index, token in enumerate(tokens) if token.kind == "content"), len(tokens))
    named: list[_Mention] = []
    for previous, mention in zip([None, *mentions], mentions, strict=False):
        if not named:
            if mention.index < content and _reaches(clause, mention):
                named.append(mention)
        elif previous is named[-1] and _narrows(previous, mention):
            named[-1] = _Mention(mention.reference, previous.link, previous.preposition, False, mention.index)
        elif previous is named[-1] and _is_joined(tokens, mention, content):
            named.append(mention)
    return named


def _reaches(clause: Clause, mention: _Mention) -> bool:
    following = [token.word for token in clause.tokens[mention.index + 1 : mention.index + 4]]
    if mention.link is _Link.EDITED:
        return True
    if clause.action is Action.PROPOSE:
        return mention.link is _Link.OBJECT
    if clause.action is Action.TELL:
        is_announced = mention.is_new or mention.reference.tense is Tense.PROPOSED
        is_inside = mention.link is _Link.PLACE and mention.preposition in ("in", "within")
        return is_inside or (is_announced and mention.link in (_Link.OBJECT, _Link.HOLDER))
    if mention.link is _Link.OBJECT:
        return following != ["to", "the", "list"]  # add Rule 5 to the list of minor violations
    return mention.link is _Link.PLACE or (mention.link is _Link.HOLDER and not clause.passive)


def _narrows(wide: _Mention, narrow: _Mention) -> bool:
    """Whether the second says where in the first: "its Pricing Schedule at Options 7, Section 4"."""
    return (
        narrow.index == wide.index + 2 and narrow.preposition in ("at", "in") and bool(narrow.reference.own)
    )


def _is_joined(tokens: Sequence[Token], mention: _Mention, content: int) -> bool:
    following = tokens[mention.index + 1].kind if mention.index + 1 < len(tokens) else "to"
    if mention.link is _Link.EDITED:
        return mention.index < content
    if mention.link is _Link.PLACE:  # in Rule 5 and in Rule 6
        return mention.index < content and any(
            t.kind == "and" for t in tokens[mention.index - 2 : mention.index]
        )
    return mention.link is _Link.JOINED and (mention.index < content or following == "to")


def _op(clause: Clause, mention: _Mention, link: _Link) -> Op:
    if mention.is_new and (link is not _Link.PLACE or mention.preposition != "to"):
        return Op.ADD
    if link is _Link.OBJECT and clause.action in (Action.ADD, Action.PROPOSE):
        return Op.ADD
    if link is _Link.OBJECT and clause.action is Action.DELETE:
        return Op.DELETE
    return Op.ADD if clause.action is Action.ADD and mention.preposition == "as" else Op.AMEND


def _moves(clause: Clause, named: Sequence[_Mention], later: Sequence[_Mention]) -> list[Edit]:
    """A move needs a whole provision at each end. Anything less amends what it names."""
    ends = [mention for mention in later if mention.preposition in ("to", "as", "into")][:1]
    sources, destinations = _addresses(named), _addresses(ends)
    is_fragment = any(token.word in words().fragments for token in clause.tokens[: named[0].index])
    if named[0].preposition in ("to", "into", "as"):
        return [Edit(Op.ADD if named[0].is_new else Op.AMEND, address) for address in sources]
    if is_fragment or not destinations:
        receiving = Op.ADD if ends and ends[0].is_new else Op.AMEND
        return [Edit(Op.AMEND, a) for a in sources] + [Edit(receiving, a) for a in destinations]
    if len(sources) != len(destinations):
        return [Edit(Op.AMEND, address) for address in sources]
    return [
        Edit(Op.AMEND, old) if old.holds(new) else Edit(Op.MOVE, old, new)
        for old, new in zip(sources, destinations, strict=True)
    ]


def _addresses(mentions: Sequence[_Mention]) -> list[Address]:
    return [address for mention in mentions for address in mention.reference.own]
