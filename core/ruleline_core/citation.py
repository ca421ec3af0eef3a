"""Citations, and the other ties between a text and a rule."""

from dataclasses import dataclass
from enum import StrEnum

from ruleline_core.address import Address
from ruleline_core.body import Quote, Span


class Authority(StrEnum):
    """What kind of thing a citation names."""

    RULE = "rule"  # an SRO's or a plan's rule, chapter or fee schedule: the target is an Address
    STATUTE = "statute"  # 15 U.S.C. 78s(b)(1), Exchange Act 6(b)(5)
    REGULATION = "regulation"  # 17 CFR 240.19b-4(f)(6)
    REGISTER = "register"  # 82 FR 23657
    RELEASE = "release"  # Release 34-80720
    FILING = "filing"  # SR-BOX-2016-48
    NOTICE = "notice"  # an exchange's notice or circular
    CASE = "case"  # 615 F.3d 525


class Tense(StrEnum):
    """Which state of the rulebook the words are about."""

    UNSTATED = "unstated"
    CURRENT = "current"
    PROPOSED = "proposed"
    FORMER = "former"


@dataclass(frozen=True, slots=True)
class Citation:
    """One target of a reference. A list or a range gives several."""

    text: str
    span: Span
    authority: Authority
    target: str | None  # None while unresolved
    tense: Tense = Tense.UNSTATED
    at: tuple[int, int] | None = None  # in rule text: the place in `Wording.text`
    relative: bool = False  # "paragraph (e) below", "this Rule", "Id."
    repair: str | None = None  # the conversion damage that was mended to resolve it
    url: str | None = None

    @property
    def address(self) -> Address | None:
        return Address(self.target) if self.target and self.authority is Authority.RULE else None


@dataclass(frozen=True, slots=True)
class Definition:
    """Prose that says where a rulebook defines a term. Rule text has `Wording.defines`."""

    term: str
    address: Address
    quote: Quote


class Kinship(StrEnum):
    MODELLED_ON = "modelled-on"
    INCORPORATES = "incorporates"


@dataclass(frozen=True, slots=True)
class Relation:
    """A filer's statement that its rule follows, or takes in, another SRO's."""

    kind: Kinship
    source: Address
    target: Address
    quote: Quote
