"""The knowledge base as a build reads it: it keeps what it has decoded, and notes what each answer rests on.

A subject is something with a fingerprint, such as `rule CBOE 6.42` or `filing SR-CBOE-2018-66`.
"""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Sequence
from datetime import date
from typing import Any, TypeVar

from ruleline_core.address import Address
from ruleline_core.codec import encode
from ruleline_core.document import Document
from ruleline_core.errors import NotFound
from ruleline_graph.database import Database
from ruleline_graph.forms import docket_of
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Edge, EdgeKind, Entry, Fate, Filing, RuleHistory, Version
from ruleline_model.model import Model
from ruleline_model.runtime.decision import Decision

T = TypeVar("T")

_MOST_RECORDS = 150_000  # versions and edges kept at once: some 250 MB
_TIES = tuple(kind for kind in EdgeKind if kind not in (EdgeKind.AMENDS, EdgeKind.MENTIONS))


def digest(value: object) -> bytes:
    return hashlib.blake2b(encode(value), digest_size=8).digest()


def filing_subject(number: str) -> str:
    return f"filing {docket_of(number.partition('@')[0])}"


class Watched(KnowledgeBase):
    """`edges_into` leaves out the edges from filings and notices, which `mentions` gives.

    A hub rule has thousands of those, and each of its filings would otherwise go through them all.
    """

    def __init__(self, kb: KnowledgeBase) -> None:
        super().__init__(Database.for_reading(kb.path))
        self.model = Model(kb)
        self.decisions = self.model.decisions()
        self._resting: dict[Address, list[Decision]] = defaultdict(list)
        for decision in self.decisions:
            for rule in {Address(address).rule for address in decision.provisions}:
                self._resting[rule].append(decision)
        self.read: set[str] = set()
        self._kept: dict[Hashable, Any] = {}
        self._records = 0
        self.numbers = dict(sorted(self.filing_fingerprints().items()))
        self._dockets: dict[str, list[str]] = defaultdict(list)
        for number in self.numbers:
            self._dockets[filing_subject(number)].append(number)
        self.subjects = {
            key: "".join(map(self.numbers.__getitem__, own)) for key, own in self._dockets.items()
        }
        self._titles = self.titles()
        for kind, fingerprints in (
            ("title", {rule: title or "" for rule, title in self._titles.items()}),
            ("rule", self.rule_fingerprints(incoming=False)),
            ("ties", self.rule_fingerprints(kinds=_TIES)),
            ("into", self.rule_fingerprints()),
            ("document", self.document_fingerprints()),
            ("decision", {f"{each.sro} {each.name}": each.title for each in self.decisions}),
            ("decisions", {rule: digest(found).hex() for rule, found in self._resting.items()}),
        ):
            self.subjects.update((f"{kind} {key}", value) for key, value in fingerprints.items())

    def has(self, subject: str) -> bool:
        self.read.add(subject)
        return subject in self.subjects

    def title(self, rule: Address) -> str | None:
        self.read.add(f"title {rule}")
        return self._titles.get(rule)

    def decisions_on(self, rule: Address) -> list[Decision]:
        return self._resting[rule] if self.has(f"decisions {rule}") else []

    def history(self, rule: Address, proposals: Sequence[str] = ()) -> RuleHistory:
        rule, read = Address(rule).rule, super().history
        if not self.has(f"rule {rule}"):
            return RuleHistory(rule, ())
        key = ("history", rule, *proposals)
        return self._keep(key, lambda: read(rule, proposals), lambda found: len(found.versions))

    def version_at(self, address: Address, day: date) -> Version | None:
        history = self.history(address)

        def by_address() -> dict[Address, list[Version]]:
            found = defaultdict(list)
            for version in history.versions:
                found[version.address].append(version)
            return found

        versions = self._keep(("addresses", history.rule), by_address, len).get(address, ())
        return next((version for version in versions if version.holds_on(day)), None)

    def follow(self, address: Address, written: date | None, day: date) -> Fate:
        fate = super().follow(address, written, day)
        self.read.update(
            f"rule {Address(at).rule}" for at in (address, fate.address, *fate.text_went_to) if at
        )
        return fate

    def edges_into(
        self, rule: Address, as_written: bool = False, kinds: Collection[EdgeKind] = ()
    ) -> list[Edge]:
        rule, read = Address(rule).rule, super().edges_into
        self.read.add(f"ties {rule}")
        wanted = tuple(kind for kind in _TIES if not kinds or kind in kinds)
        key = ("into", rule, as_written, wanted)
        return self._keep(key, lambda: read(rule, as_written, wanted), len) if wanted else []

    def mentions(self, rule: Address) -> list[Edge]:
        self.read.add(f"into {rule}")
        return super().edges_into(rule, True, [EdgeKind.MENTIONS])

    def edges_from(
        self, source: str, as_written: bool = False, kinds: Collection[EdgeKind] = ()
    ) -> list[Edge]:
        self.read.add(f"rule {source}")
        read = super().edges_from
        return self._keep(("from", source, as_written, *kinds), lambda: read(source, as_written, kinds), len)

    def filing(self, number: str) -> Filing:
        if not self.has(filing_subject(number)):
            raise NotFound(f"no filing {number} is loaded")
        return super().filing(number)

    def filings_of(self, number: str) -> list[Filing]:
        """A plan's file number can be that of several."""
        subject = filing_subject(number)
        return [self.filing(own) for own in self._dockets[subject]] if self.has(subject) else []

    def entry(self, id: str) -> Entry:
        self.read.add(f"document {id}")
        return super().entry(id)

    def document(self, id: str) -> Document:
        self.read.add(f"document {id}")
        return super().document(id)

    def forget(self) -> None:
        self._kept, self._records, self._seen = {}, 0, None

    def _keep(self, key: Hashable, read: Callable[[], T], size: Callable[[T], int]) -> T:
        if key not in self._kept:
            if self._records > _MOST_RECORDS:
                self.forget()
            self._kept[key] = read()
            self._records += 1 + size(self._kept[key])
        found: T = self._kept[key]
        return found
