"""The graph, as the texts that the compiler and the bindings read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from ruleline_core.address import Address
from ruleline_core.amendment import ValueChange
from ruleline_core.body import Part
from ruleline_core.errors import NotFound
from ruleline_core.provision import Evidence
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Entry, Filing, RuleHistory, Source, Version
from ruleline_model.compiler.quantities import find_amounts
from ruleline_model.compiler.texts import Text
from ruleline_model.runtime.decision import Ground

_DIGITS = re.compile(r"\d+(?:,\d{3})*(?:\.\d+)?|\.\d+")


class Shelf:
    """One state of the rulebooks: as in force, or with some proposals tried. It notes the rules it reads."""

    def __init__(
        self, kb: KnowledgeBase, proposals: Sequence[str] = (), in_force: "Shelf | None" = None
    ) -> None:
        self.kb, self.proposals = kb, tuple(proposals)
        self.in_force = in_force or (Shelf(kb) if proposals else self)
        self.read: set[Address] = set()
        self.filings: dict[str, Filing] = {}
        self._histories: dict[Address, RuleHistory] = {}
        self._days: dict[Address, set[date]] = {}
        self._texts: dict[tuple[Address, date], tuple[Text, ...]] = {}
        self._notices: dict[str, list[tuple[date, Text]]] = {}
        self._found: dict[tuple[str, str], list[Address]] = {}

    def history(self, rule: Address) -> RuleHistory:
        self.read.add(rule)
        if rule not in self._histories:
            try:
                self._histories[rule] = self.kb.history(rule, self.proposals)
            except NotFound:
                self._histories[rule] = RuleHistory(rule, ())
        return self._histories[rule]

    def filing(self, number: str) -> Filing:
        if number not in self.filings:
            self.filings[number] = self.kb.filing(number)
        return self.filings[number]

    def days(self, rule: Address) -> set[date]:
        """The days on which the rule changes."""
        versions = self.history(rule).versions
        if rule not in self._days:
            days = {day for each in versions for day in (each.start, each.end) if day}
            self._days[rule] = days | (self.in_force.days(rule) if self.proposals else set())
        return self._days[rule]

    def rules_with(self, sro: str, keywords: Sequence[str]) -> list[Address]:
        """The rules that may hold one of these words, and those that a tried proposal changes."""
        if self.proposals:
            found = {*self.in_force.rules_with(sro, keywords), *self.proposed_rules(sro)}
        else:
            for word in keywords:
                if (sro, word) not in self._found:
                    self._found[sro, word] = self.kb.rules_with(sro, word)
            found = {rule for word in keywords for rule in self._found[sro, word]}
        return sorted(found, key=lambda rule: rule.sort_key)

    def proposed_rules(self, sro: str) -> set[Address]:
        amendments = (change.amendment for number in self.proposals for change in self.filing(number).changes)
        return {a.rule for each in amendments for a in (each.target, each.moved_to) if a and a.book == sro}

    def texts(self, rule: Address, day: date) -> tuple[Text, ...]:
        """The rule's words and the prose about them, in outline order."""
        era = max((each for each in self.days(rule) if each <= day), default=date.min)
        if (rule, era) not in self._texts:
            self._texts[rule, era] = tuple(self._texts_from(rule, era))
        return self._texts[rule, era]

    def _texts_from(self, rule: Address, day: date) -> list[Text]:
        history = self.history(rule)
        homes = {version.lineage: version.address for version in reversed(history.versions)}
        versions = history.on(day)
        title = next((version.title for version in versions if version.title), None)
        found: list[Text] = []
        for version in versions:
            own = list(self._own(version, day))
            if version.filing and version.evidence is Evidence.DESCRIBED:
                own = [replace(text, change=version.filing) for text in own]
                earlier = self._earlier(version, day)
                own += self._superseded(earlier, version, day) if earlier else ()
            found += [replace(text, home=homes[version.lineage], title=title) for text in own]
        for version in versions:
            if version.filing and version.evidence is Evidence.DESCRIBED:
                found = self._outdated(found, version)
        return found

    def _outdated(self, texts: list[Text], changed: Version) -> list[Text]:
        """What a filing says of a provision as it stood is superseded by its own change to a part of it."""
        above = [t for t in texts if t.is_prose and not t.change and t.address in changed.address.ancestors]
        filing = self.filing(changed.filing or "") if above else None
        stale = {text.words for text in above if filing and text.ground.document in filing.documents}
        return [
            replace(text, change=changed.filing, superseded=True)
            if text.words in stale and not text.change
            else text
            for text in texts
        ]

    def explanations(self, texts: Sequence[Text], keywords: Sequence[str], day: date) -> list[Text]:
        """The Purpose section of each filing that brought about a provision with one of these words."""
        found = []
        wanted = {
            t.address for t in texts if not t.is_prose and any(k.lower() in t.words.lower() for k in keywords)
        }
        for address in sorted(wanted):
            version = next(each for each in self.history(address.rule).on(day) if each.address == address)
            for document in self.filing(version.filing).documents if version.filing else ():
                body = self.kb.document(document).body
                for quote in (body.quote(p.start, p.end) for p in body.paragraphs if p.part is Part.PURPOSE):
                    ground = self._ground(version, Source(document, quote.span))
                    ground = replace(ground, evidence=Evidence.DESCRIBED.value)
                    found.append(Text(address, quote.text, ground, is_gloss=True))
        return found

    def notices(self, sro: str) -> list[tuple[date, Text]]:
        """An SRO's notices that give a day, each with that day, earliest first."""
        if sro not in self._notices:
            dated = ((entry.starts or entry.dated, entry) for entry in self.kb.notices(sro))
            self._notices[sro] = sorted(
                ((day, self._notice(entry, day)) for day, entry in dated if day), key=lambda pair: pair[0]
            )
        return self._notices[sro]

    def _notice(self, entry: Entry, day: date) -> Text:
        words = self.kb.document(entry.id).body.text
        note = "This is an exchange notice, which tells how a rule is applied; it is not rule text."
        ground = Ground(Evidence.EXACT.value, entry.id, (0, len(words)), known_through=day, notes=(note,))
        return Text(Address(entry.id), words, ground)

    def _own(self, version: Version, day: date) -> Iterator[Text]:
        if version.text:
            cited = tuple(
                (each.at[0], self.kb.follow(each.address, version.written, day).address or each.address)
                for each in version.citations
                if each.at and each.address
            )
            yield Text(version.address, version.text, self._ground(version, version.source), cited=cited)
        for passage in version.descriptions:
            ground = replace(self._ground(version, passage.source), evidence=Evidence.DESCRIBED.value)
            ground = replace(ground, notes=()) if version.text else ground
            yield Text(version.address, passage.text, ground, is_gloss=version.evidence is Evidence.EXACT)

    def _ground(self, version: Version, source: Source | None) -> Ground:
        span = source.span if source else None
        return Ground(
            version.evidence.value,
            source.document if source else None,
            (span.start, span.end) if span else None,
            span.page if span else None,
            version.filing if version.proposed else None,
            version.known_through,
            version.start_unknown,
            version.expires,
            version.notes,
        )

    def _earlier(self, version: Version, day: date) -> Version | None:
        """What the provision was before the described change that made this version."""
        if version.proposed:
            versions = self.in_force.history(version.address.rule).on(day)
        else:
            versions = tuple(
                v for v in self.history(version.address.rule).versions if v.end and v.end == version.start
            )
        same = (each for each in versions if each.lineage == version.lineage)
        return next((each for each in same if each.descriptions != version.descriptions or each.text), None)

    def _superseded(self, earlier: Version, version: Version, day: date) -> Iterator[Text]:
        filing = self.filing(version.filing or "")
        values = [
            v for c in filing.changes if c.amendment.target == earlier.address for v in c.amendment.values
        ]
        note = f"It is read from its wording before {filing.number}, whose text is not loaded."
        for text in self._own(earlier, day):
            now = self._ground(version, version.source)
            ground = replace(
                text.ground, proposal=now.proposal, known_through=now.known_through, notes=(note,)
            )
            # Prose from other filings may be about another part of the provision than the figure is.
            is_about_it = not text.is_prose or text.ground.document in filing.documents
            amended = _amended(text.words, values) if is_about_it else None
            yield replace(
                text,
                address=version.address,
                ground=ground,
                change=filing.number,
                superseded=True,
                amended=amended,
            )


def _amended(words: str, values: Sequence[ValueChange]) -> str | None:
    """The words with each changed figure put in, if each stands in them exactly once."""
    amounts, places = find_amounts(words), {}
    for value in (value for value in values if value.unit != "date"):
        same = [a for a in amounts if value.old and (a.unit, a.amount) == (value.unit, Decimal(value.old))]
        digits = _DIGITS.search(words, same[0].start, same[0].end) if len(same) == 1 else None
        # "Five cents" and "$2 million" do not print their value, and cannot take another.
        if not digits or value.new is None or Decimal(digits[0].replace(",", "")) != same[0].amount:
            return None
        places[digits.span()] = value.new
    for (start, end), new in sorted(places.items(), reverse=True):
        words = words[:start] + new + words[end:]
    return words if places else None
