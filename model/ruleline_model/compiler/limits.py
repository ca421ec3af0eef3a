"""Sentences that set an amount or a limit which the vocabulary has no name for.

The margin shall be 7 percent of the market value.                      an amount
Members shall keep the record for at least six years.                   a duty with a limit
A broker that quotes all month receives a rebate of $15,000.            a payment
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from operator import and_

from ruleline_model.compiler.clauses import MODALS, Clause, Clauses, Limit, Value
from ruleline_model.compiler.conditions import EXCEPT, IF, Reader
from ruleline_model.compiler.context import (
    FORMULA,
    RESIDUAL,
    framed_by,
    governing,
    opening_condition,
)
from ruleline_model.compiler.frames import unframed
from ruleline_model.compiler.quantities import find_amounts
from ruleline_model.compiler.scope import Scope
from ruleline_model.compiler.statement import Statement, Topic
from ruleline_model.compiler.texts import Sentence
from ruleline_model.compiler.vocabulary import Vocabulary
from ruleline_model.compiler.wording import bare_name, blank, outside_brackets, shortened, squeezed
from ruleline_model.runtime.decision import Field, Type

_MODAL = re.compile(rf"\b(?:{'|'.join(sorted(MODALS))})\b")
_CUE = re.compile(rf"\b(?:{IF}|{EXCEPT}|provided|whether|until|because)\b|;", re.IGNORECASE)
_IN_CLASS = r"(?:in|on)(?= (?:[\w-]+ ){0,2}(?:securities|stocks|classes|series|options|orders)\b)"
_SCOPE_CUE = re.compile(
    rf"{_CUE.pattern}|\b(?:for|in the case of|with respect to|{_IN_CLASS})\b", re.IGNORECASE
)
_PROVISO = re.compile(rf"\((?:{IF}|{EXCEPT}|for)\b", re.IGNORECASE)
_RELATIVE = re.compile(r"\b(?:that|which|who|whose|whom)\b", re.IGNORECASE)
_OPEN_RELATIVE = re.compile(r"\b(?:that|who|which(?: (?:the|an?) [\w ]{1,40})?) *$")
_NO_DUTY = re.compile(r"\b(?:apply|includes?|means?|deemed|considered|constitutes?|required|presumed|use)\b")
_BOUNDING = re.compile(r"\b(minimum|maximum|threshold)\b", re.IGNORECASE)
# "shall reject orders of at least 1,000 contracts" picks out some orders, and sets no minimum.
_SELECTS = re.compile(r"\b(?:reject|cancel|exclude|waive|exempt)\b")
_PERIOD = re.compile(r"\b(?:for|after) a period of $")
_PAYS = re.compile(r"\b(?:charge[sd]?|receives?|pays?|assess(?:es|ed)?|earns?|imposes?)\b")
_MEASURED = re.compile(r"(?:of|after|from|following|before) ")
_PRONOUNS = ("it", "they", "he", "she")
_AS_FOLLOWS = re.compile(r"\b(?:is|are|(?:shall|will|must) be)(?: as follows)?:$")


@dataclass(frozen=True, slots=True)
class _Setting:
    """How a sentence comes to its first value."""

    value: Value
    kind: str  # "minimum", "within", or a noun such as "fee"
    scope: Scope
    is_duty: bool = False
    actor: str = ""  # "the taker fee for customers", "a member"
    doing: str = ""


def limit_statements(sentence: Sentence, vocabulary: Vocabulary) -> list[Statement]:
    framed = unframed(sentence, vocabulary)
    if framed is None or any(FORMULA.search(each.words) for each in (sentence, *sentence.lead_ins)):
        return []
    words = squeezed(framed.words)
    if words.endswith(":") and not _AS_FOLLOWS.search(words):
        words = f"{words[:-1]} [the list that follows]"
    reader, clauses = Reader(vocabulary), Clauses(words, vocabulary)
    values = clauses.values(0)
    setting = next(filter(None, (_setting(clauses, value, reader) for value in values)), None)
    if setting:
        same_unit = [value for value in values if value.unit == setting.value.unit]
        read = [(sentence, clause) for clause in clauses.read(setting.value.start, setting.value, same_unit)]
        told = clauses.words[: setting.value.start]
    else:
        setting, read = _listed(sentence, clauses, reader)
        told = clauses.words.rstrip(":")
    if setting is None:
        return []
    found = _statements(sentence, setting, read, told, reader)
    return [framed_by(statement, framed, sentence, reader) for statement in found]


def _setting(clauses: Clauses, value: Value, reader: Reader) -> _Setting | None:
    predicate = clauses.predicate(0, value)
    before = outside_brackets(clauses.view[: value.start])
    if len(value.amounts) > 1 or before.endswith("\0"):
        return None
    nouns = "|".join(map(re.escape, reader.vocabulary.amounts.split()))
    paid = re.search(rf"\b(?:an?|the) (?:[\w-]+ ){{0,2}}({nouns}) of $", before[-80:], re.IGNORECASE)
    if paid and _PAYS.search(before):
        payer = clauses.words[: value.start - len(paid[0])]
        return _Setting(value, paid[1].lower(), Scope.question(f"{payer} this {paid[1]}", "applies"))
    modals = list(_MODAL.finditer(before))
    if len(modals) > 1 or not (modals or predicate.has_verb):
        return None
    verb = modals[0].start() if modals else predicate.start
    opening, actor = opening_condition(clauses.words[:verb])
    scope = _actor_scope(opening, actor, reader)
    noun = re.search(rf"\b({nouns})\b", actor, re.IGNORECASE) or _BOUNDING.search(actor)
    doing = before[verb : predicate.start]
    limit = predicate.limit(negated=bool(re.match(r"\s*No\b", actor, re.I) or re.search(r"\bnot\b", doing)))
    if scope is None or _CUE.search(doing) or _RELATIVE.search(doing) or _NO_DUTY.search(doing):
        return None
    if predicate.start == verb:
        if limit is Limit.TEST or not (modals or noun):
            return None
        kind = noun[1].lower() if noun and limit is Limit.EXACT else limit.value
        return _Setting(value, kind, scope, actor=actor)
    if _PERIOD.search(before[-30:]):
        return _Setting(value, "period", scope, True, actor, doing)
    sets_limit = limit not in (Limit.TEST, Limit.EXACT) and not predicate.has_verb and not find_amounts(doing)
    kind = "threshold" if _SELECTS.search(doing) and limit is not Limit.WITHIN else limit.value
    return _Setting(value, kind, scope, True, actor, doing) if sets_limit else None


def _actor_scope(opening: str, actor: str, reader: Reader) -> Scope | None:
    """None where the verb belongs to a condition, and so sets nothing."""
    if not actor.strip() or _CUE.search(outside_brackets(actor)) or _OPEN_RELATIVE.search(actor):
        return None
    provisos = (actor[found.start() + 1 :].partition(")")[0] for found in _PROVISO.finditer(actor))
    scope = reduce(and_, map(reader.scope, (opening, *provisos)))
    return scope & Scope.question(actor) if _RELATIVE.search(actor) else scope


def _listed(
    lead_in: Sentence, clauses: Clauses, reader: Reader
) -> tuple[_Setting | None, list[tuple[Sentence, Clause]]]:
    """ "The fee is: (1) $5 for ...; (2) $9 for ...". An item that cannot be read gives no row."""
    follows = _AS_FOLLOWS.search(clauses.words)
    opening, actor = opening_condition(clauses.words[: follows.start()] if follows else "")
    noun = next(
        (word for word in re.findall(r"\w+", actor.lower()) if word in reader.vocabulary.amounts.split()), ""
    )
    scope = _actor_scope(opening, actor, reader)
    read: list[tuple[Sentence, Clause]] = []
    for item in lead_in.items if noun and scope else ():
        own = Clauses(item.words, reader.vocabulary)
        values = own.values(0)
        if not FORMULA.search(item.words) and (first := own.first(0, values, is_item=True)):
            read += [(item, clause) for clause in own.read(0, first, values)]
    if not (read and scope) or len({clause.value.unit for _, clause in read}) > 1:
        return None, []
    return _Setting(read[0][1].value, noun, scope, actor=actor), read


def _statements(
    sentence: Sentence, setting: _Setting, read: list[tuple[Sentence, Clause]], told: str, reader: Reader
) -> Iterator[Statement]:
    split = [_base_and_scope(clause, setting, reader) for _, clause in read]
    bases = {base for base, _ in split}
    needs_scopes = len(read) > 1 or read[0][0] is not sentence
    general = [clause for (_, clause), (_, scope) in zip(read, split, strict=True) if scope.is_everything]
    if needs_scopes and (len(bases) > 1 or not all(_is_default(clause, read) for clause in general)):
        return
    beside = (each for base in bases for each in find_amounts(base) if (each.value,) != setting.value.amounts)
    if any(each.unit in ("dollar", "percent", setting.value.unit) for each in beside):
        return  # a second amount goes with the first, in a way that is not understood
    unit = setting.value.unit or ""
    name = f"{setting.kind}_{unit.replace(' ', '_')}{'' if unit == 'percent' else 's'}"
    meaning = f"{told.strip()} ___ {' or '.join(dict.fromkeys(base for base, _ in split))}".strip()
    thing, case = _thing_and_case(setting.actor)
    # A duty's actor may be a pronoun the second time; what is to be done tells that it is the same duty.
    told_by = f"{setting.doing} {' '.join(sorted(bases))}" if setting.is_duty else thing
    actor = setting.actor if setting.is_duty and thing not in _PRONOUNS else ""
    output = Field(name, Type.NUMBER, meaning, unit)
    topic = Topic(name.replace("_", "-"), shortened(meaning, 160), (output,), matter=squeezed(told_by))
    outer = setting.scope & governing(sentence, reader)
    if not setting.is_duty:
        outer &= _cases_named(setting.actor, case, reader)
    remarks = tuple(each.text.step(each.words) for each in sentence.lead_ins)
    for (source, clause), (base, scope) in zip(read, split, strict=True):
        yield Statement(
            topic,
            outer & scope,
            {name: clause.value.amounts[0]} if len(clause.value.amounts) == 1 else None,
            source.text,
            source.words,
            source.start,
            is_exception=clause.is_exception,
            is_residual=bool(RESIDUAL.search(case)),
            remarks=remarks,
            actor=squeezed(actor),
            naming=_naming(setting, base, reader),
        )


def _cases_named(actor: str, case: str, reader: Reader) -> Scope:
    """The cases in "the fee for customers" and in "the SPY limit"."""
    if _RELATIVE.search(actor):
        return Scope()  # it is asked as a whole
    named = reader.known(bare_name(actor))
    return named.without(set(named.fields) - {"symbol"}) & reader.scope(blank(RESIDUAL, case))


def _naming(setting: _Setting, base: str, reader: Reader) -> str:
    """What is set, for whom, and of what: each as a bare name, since any further word may narrow it."""
    actor = bare_name(setting.actor)
    is_thing = not setting.is_duty and (
        actor.lower().startswith("the ") or setting.kind in actor.lower() or not reader.scope(actor).unknown
    )
    doing = bare_name(re.sub(r"^\w+ (?:not )?(?:also )?", "", setting.doing))
    measured = None if setting.value.unit == "dollar" else _MEASURED.match(base)
    of_what = f"{measured[0]} {bare_name(base[measured.end() :])}" if measured else ""
    return f"{actor if is_thing else actor.rpartition(' ')[2]} {doing} {of_what}"


def _is_default(clause: Clause, read: list[tuple[Sentence, Clause]]) -> bool:
    """Whether the words make a clause with no condition the rule for the cases that the others leave."""
    first, *others = (each for _, each in read)
    yields = all(each.is_exception or each.before.strip(" ,") == "or" for each in others)
    return bool(RESIDUAL.search(clause.after)) or (clause is first and bool(others) and yields)


def _thing_and_case(actor: str) -> tuple[str, str]:
    """ "The taker fee for customers" is "taker fee", and "for customers"."""
    thing, joint, case = squeezed(actor).partition(" for ")
    return re.sub(r"^(?:the|an?|no) ", "", thing.lower()), joint + case


def _base_and_scope(clause: Clause, setting: _Setting, reader: Reader) -> tuple[str, Scope]:
    """What the amount is of ("of the market value"), and when it holds."""
    after = re.sub(r"[;,]? (?:and|or)$|[.;]$", "", clause.after.rstrip())
    after = re.sub(rf"\b(?:in|for) (?:{RESIDUAL.pattern})$", "", after)
    cue = (_CUE if setting.is_duty else _SCOPE_CUE).search(outside_brackets(after))
    cue = _PROVISO.search(after, 0, cue.start() if cue else len(after)) or cue
    base, condition = (after[: cue.start()], after[cue.start() :]) if cue else (after, "")
    thing = "" if setting.is_duty else _thing_and_case(setting.actor)[0]
    before = re.sub(re.escape(thing), "", clause.before, count=1, flags=re.IGNORECASE)  # it is named again
    phrases = (clause.head, before, condition)
    return base.strip(" ,"), reduce(and_, (reader.scope(phrase.strip(" ,;")) for phrase in phrases))
