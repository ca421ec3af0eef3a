"""The clauses in which a sentence says that this filing does something."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, pairwise

from ruleline_core.body import Part
from ruleline_core.document import Document, Kind
from ruleline_core.registry import sro_by_code
from ruleline_extractor.narrative.heads import find_heads
from ruleline_extractor.narrative.lexicon import Action, cue, words
from ruleline_extractor.narrative.prose import Reference, Sentence

_RULEMAKING = frozenset({Action.ADD, Action.DELETE, Action.MOVE, Action.REPLACE, Action.AMEND})
_LONGEST = 8_000  # characters of a sentence and its list; a clause's analysis grows faster than its length
_VERB_FORMS = frozenset({"do", "does", "doing"})
_JOINTS = frozenset({"and", "item", "comma"})
_SIGNS = {"§": "rule", "†": "law", "¤": "quotation", "¶": "item", ",": "comma"} | dict.fromkeys(
    ":;•\n", "item"
)


@dataclass(slots=True)
class Token:
    kind: str  # its class in words.toml, or "word"
    word: str
    start: int  # in the document
    printed: str
    reference: Reference | None


@dataclass(frozen=True, slots=True)
class Clause:
    """A verb, and the tokens that it governs. In the passive they start with its subject."""

    verb: str
    action: Action
    tokens: Sequence[Token]
    start: int
    passive: bool = False
    governor: Action | None = None  # the action of the verb that heads its chain of clauses
    is_purpose: bool = False  # it says why the last clause is done: "amend Rule 5 *to clarify ...*"
    # The words say for certain that this filing is doing it, so the target may be left to the context.
    certain: bool = True

    @property
    def is_denied(self) -> bool:
        return self.action is Action.KEEP or any(token.word == "no" for token in self.tokens[:1])


def clauses(sentence: Sentence, document: Document) -> list[Clause]:
    if not sentence.has("candidate"):
        return []
    pieces = _token_pattern().split(sentence.shape[:_LONGEST])  # a gap, its last spaces, a token, and so on
    classes = _classes(document.sro)
    kinds = [classes.get(word) or _SIGNS.get(word[0], "word") for word in pieces[2::3]]
    matches = find_heads(kinds)
    if not matches:
        return []
    tokens = _tokens(sentence, document.body.text, pieces, kinds)
    is_order = document.kind not in (Kind.NOTICE, Kind.IMMEDIATELY_EFFECTIVE)
    heads: dict[int, str] = {}
    certain: set[int] = set()
    for name, start, verb in matches:
        opens = tokens[start].start - sentence.start
        if cue("denial").search(sentence.shape, max(opens - 40, 0), opens):
            heads[verb] = "denied"
        elif name == "titled" and sentence.part is not Part.HEADER:
            continue
        elif _is_head(name, tokens, start, verb, is_order) and not _is_outsider(sentence, tokens, start):
            heads.setdefault(verb, name)
            if name in ("active", "past", "bare"):
                certain.add(verb)
    found: list[Clause] = []
    places = sorted(heads)
    for previous, verb, stop in zip([-1, *places], places, [*places[1:], len(tokens)], strict=False):
        if heads[verb] == "passive":
            found.extend(_passive(tokens[previous + 1 : verb], tokens[verb], tokens[verb + 1 : stop]))
        elif heads[verb] != "denied":
            found.extend(_active(heads[verb], tokens[verb:stop], verb in certain))
    return found


def _is_head(name: str, tokens: Sequence[Token], start: int, verb: int, is_order: bool) -> bool:
    following = [token.kind for token in tokens[verb + 1 : verb + 4] if token.kind not in ("adverb", "item")]
    if tokens[start].kind == "proposes" and not _filer_proposes(
        tokens[max(start - 4, 0) : start], tokens[start]
    ):
        return False
    match name:
        case "past":  # in a notice "proposed to amend" recalls an earlier filing
            return is_order or (start > 0 and tokens[start - 1].word in ("has", "have", "is", "also"))
        case "plain" | "passive":
            return words().actions[tokens[verb].word] in _RULEMAKING | {Action.MAKE}
        case "bare":
            return following[:1] not in (["to"], ["doing"])
        case "changes":
            return "rule" in following and following[0] != "do"
    return tokens[verb].kind not in ("adverb", "item", "be")


def _is_outsider(sentence: Sentence, tokens: Sequence[Token], start: int) -> bool:
    """In an order's discussion, commenters propose things too, so only the filer's own name counts."""
    if sentence.part is not Part.DISCUSSION or tokens[start].kind not in ("proposes", "proposed"):
        return False
    said = [
        t for t in tokens[max(start - 4, 0) : start] if t.kind not in ("adverb", "is") and t.word != "has"
    ]
    if not said or (tokens[start + 1 : start + 2] and tokens[start + 1].kind == "noun"):
        return False
    return said[-1].kind == "word" and said[-1].printed.isupper() and said[-1].word != "llc"


def _filer_proposes(before: Sequence[Token], verb: Token) -> bool:
    """Funds "seek" things too, and rules speak of "an issuer that proposes to"."""
    said = [token for token in before if token.kind not in ("adverb", "is")]
    if said and said[-1].kind in ("filer", "proposal"):
        return True
    if not verb.word.startswith("propos"):
        return False
    if not said or said[-1].kind in ("comma", "item") or said[-1].word in ("and", "but"):
        return True
    return said[-1].printed[0].isupper() and not any(t.word in ("a", "an", "any") for t in said[-2:-1])


def _active(name: str, tokens: Sequence[Token], certain: bool) -> Iterator[Clause]:
    """The head's clause, and those that hang on it: "to amend ... by adding ..., and (2) delete ..."."""
    actions = words().actions
    head = {"bare": Action.PROPOSE, "changes": Action.AMEND}.get(name) or actions.get(
        tokens[0].word, Action.TELL
    )
    verbs, in_content = [0], False
    for index in range(1, len(tokens)):
        kind = tokens[index].kind
        in_content |= kind == "content"
        if kind in _VERB_FORMS and _opens_clause(tokens, index, in_content):
            verbs.append(index)
    for first, stop in pairwise([*verbs, len(tokens)]):
        verb = tokens[first]
        action = actions[verb.word] if first else head
        is_purpose = first > 1 and tokens[first - 1].kind == "to" and tokens[first - 2].kind not in _JOINTS
        yield Clause(
            verb.word, action, tokens[first + 1 : stop], verb.start, False, head, is_purpose, certain
        )


def _opens_clause(tokens: Sequence[Token], index: int, in_content: bool) -> bool:
    token, lists = tokens[index], words().lists
    if index + 1 == len(tokens):
        return False
    skipped = ("adverb", "is") if token.kind == "doing" else ("adverb", "would")  # "and is adding"
    kinds = (tokens[at].kind for at in range(index - 1, -1, -1))
    joint = next((kind for kind in kinds if kind not in skipped), None)
    action, ahead = words().actions[token.word], tokens[index + 1 : index + 7]
    if ahead[0].word in lists["edits"] and action not in (Action.MAKE, Action.ADD):
        return False  # clarifying changes
    if in_content:
        # "... that a member may cancel or modify an order" is the rule speaking, and not the filer.
        names_rule = any(t.kind == "rule" or t.word in lists["edits"] for t in ahead)
        points = any(t.kind in ("pointer", "holder") for t in ahead)
        return (
            names_rule
            and not points
            and action in _RULEMAKING | {Action.MAKE}
            and (joint in _JOINTS or joint == "to")
        )
    if joint in ("to", "by"):
        return token.kind == ("do" if joint == "to" else "doing")
    if joint not in _JOINTS:
        return token.kind == "doing" and tokens[index - 1].word == "including"
    may_be_noun = action in (Action.TELL, Action.WRITE) or token.word.removesuffix("s") in lists["also_nouns"]
    return not may_be_noun or ahead[0].kind == "rule" or ahead[0].word in lists["objects"]


def _passive(before: Sequence[Token], verb: Token, after: Sequence[Token]) -> Iterator[Clause]:
    opens = 0
    for index, token in enumerate(before):
        has_subject = any(t.kind == "rule" for t in before[max(opens, index - 8) : index])
        leads_in = token.kind == "comma" and (not has_subject or before[opens].kind in ("pointer", "holder"))
        turns = token.kind == "and" and _starts_subject(before[index + 1 : index + 7])
        if token.kind == "item" or token.word == "that" or leads_in or turns:
            opens = index + 1
    subject = [t for t in before[opens:] if t.kind not in ("would", "be", "being", "is", "adverb")]
    if subject and subject[0].word not in ("no", "neither", "nothing"):
        action = words().actions[verb.word]
        yield Clause(verb.word, action, [*subject, *after], subject[0].start, passive=True, certain=False)


def _starts_subject(rest: Sequence[Token]) -> bool:
    """Whether the words after "and" are a provision and its verb: "... and Rule 6 would be"."""
    return len(rest) <= 5 and any(token.kind == "rule" for token in rest)


@cache
def _classes(code: str | None) -> dict[str, str]:
    """The classes of words.toml, and the last word of each name by which the filer may call itself."""
    sro = sro_by_code(code) if code else None
    names = {
        name.lower().rpartition(" ")[2] for name in ((sro.code, *sro.short_names) if sro else (code or "",))
    }
    return dict.fromkeys(names, "filer") | words().classes


def _tokens(sentence: Sentence, text: str, pieces: Sequence[str], kinds: Sequence[str]) -> list[Token]:
    edges = list(accumulate(map(len, pieces), initial=sentence.start))
    starts = edges[2::3]
    printed = map(text.__getitem__, map(slice, starts, edges[3::3]))
    references = {reference.start: reference for reference in sentence.references}
    return list(map(Token, kinds, pieces[2::3], starts, printed, map(references.get, starts)))


@cache
def _token_pattern() -> re.Pattern[str]:
    """A phrase of words.toml is one token, and so is a citation or a quotation."""
    by_start: dict[str, list[str]] = {}
    for phrase in sorted((word for word in words().classes if " " in word), key=len, reverse=True):
        by_start.setdefault(phrase[0], []).append(re.escape(phrase[1:]))
    phrases = "|".join(f"{re.escape(start)}(?:{'|'.join(rests)})" for start, rests in by_start.items())
    return re.compile(
        rf"( {{0,40}}+)((?:{phrases})(?![\w-])|\w++(?:[-/'.]\w++|,\d\d\d)*+|§+|†+|¤+|¶+|[,:;•]|\n+)"
    )
