"""What a document shows or says of the text in force, set against what is already known."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ruleline_core.address import Address
from ruleline_core.provision import GAP, Evidence, Wording
from ruleline_graph.lineage import DAY, covers
from ruleline_graph.records import Account, Finding, Source
from ruleline_graph.steps import Edit, Step
from ruleline_graph.tree import Node, Place, Text, Tree, label_of
from ruleline_graph.wording import agree

_MOST_DESCRIPTIONS = 24  # on one version; `descriptions` gives them all


def text_of(wording: Wording, source: Source | None, day: date | None) -> Text:
    notes: tuple[str, ...] = ()
    if wording.evidence is Evidence.PARTIAL:
        elided = GAP in (wording.text or "")
        notes = (
            "The document leaves part of it out." if elided else "The document's text is damaged or scanned.",
        )
    return Text(
        words=wording.text,
        evidence=wording.evidence,
        title=wording.title,
        source=source,
        known_through=day,
        written=day,
        citations=wording.citations,
        defines=wording.defines,
        notes=notes,
    )


def old_text(edit: Edit, day: date | None) -> Text | None:
    """The old text that an edit prints, if it prints any."""
    provision = edit.printed
    if not provision or not provision.old or provision.old.evidence is Evidence.UNKNOWN:
        return None
    shown = text_of(provision.old, edit.source, day)
    if provision.marks_lost and shown.evidence is Evidence.PARTIAL:
        shown.marks_lost, shown.deleted = True, tuple(segment.text for segment in provision.segments)
        shown.notes = ("The marks of additions were lost, so this may hold words that the filing adds.",)
    return shown


class Witness:
    """One document's testimony, heard when the replay has reached `today`, about the day `seen`."""

    def __init__(
        self, tree: Tree, step: Step, today: date | None, seen: date | None, findings: list[Finding]
    ) -> None:
        self.tree, self.step, self.today, self.seen = tree, step, today, seen
        self.findings = findings
        self._edits = {edit.old: edit for edit in step.edits if edit.old}
        self._located: dict[Address, Node | None] = {}

    def conflict(self, address: Address, message: str, source: Source | None) -> None:
        by = self.step.filing or (source.document if source else None)
        self.findings.append(Finding("conflict", str(address), by, message, self.step.drafted, source))

    def locate(self, address: Address) -> Node | None:
        """The provision that the document means by an old address; None if it is no provision in force."""
        if address not in self._located:
            parent = self.locate(address.parent) if address.parent else self.tree.root
            self._located[address] = parent and self._child(parent, address)
        return self._located[address]

    def hear(self, edit: Edit, node: Node) -> bool:
        """Take in an edit's old text. Return False if a change since the drafting has overtaken it."""
        known, shown = node.text, old_text(edit, self.seen)
        if edit.printed and edit.printed.old:
            known.title = known.title or edit.printed.old.title
            node.printed_whole |= shown is not None and not edit.printed.has_gap
        # A heading that runs straight on to (b) does not say that the rule has no words of its own.
        if shown is None or (
            shown.words is None and (known.words or known.filing) and not self.step.is_rulebook
        ):
            if edit.printed and known.evidence is Evidence.UNKNOWN:
                known.vouch(self.seen)
                known.source = known.source or edit.source
            return True
        agreed = not known.is_blank and agree(known, shown)
        if self._overtaken(known) and not agreed:
            self._hear_of_earlier(node, shown)
            return False
        if self.seen is None and (known.start or node.obscured or not known.is_blank):
            return True  # an undated text cannot be placed among dated ones
        if known.is_blank or known.doubted or (agreed and _is_better(shown, known)):
            self._learn(node, shown, agreed)
        elif agreed:
            known.vouch(self.seen)
        elif Evidence.EXACT in (known.evidence, shown.evidence):
            self._contradict(edit.address, node, shown)
        return True

    def hear_accounts(self, accounts: Sequence[Account]) -> None:
        for account in accounts:
            node = self._described(account.address)
            if node is None or (node.text.evidence is Evidence.EXACT and node.text.words):
                continue
            known = node.open_text() if node.text.is_blank and self.seen else node.text
            if self.seen or not known.start:
                known.descriptions = (*known.descriptions, account.passage)[-_MOST_DESCRIPTIONS:]
            if known.is_blank and known.descriptions:
                known.evidence = Evidence.DESCRIBED
                known.source = known.source or account.passage.source
                known.vouch(self.seen)

    def close_lists(self) -> None:
        """A rulebook shows all of a provision's children, so any other is gone."""
        for edit in self.step.edits:
            node = self._located.get(edit.address)
            if not (node and self.today and edit.printed and old_text(edit, None)) or edit.printed.has_gap:
                continue
            for label, child in list(node.children.items()):
                if (address := edit.address.child(label)) not in self._edits:
                    if child.text.words:
                        message = f"The rulebook of {self.today} lacks it; a filing is probably missing."
                        self.conflict(address, message, edit.source)
                    child.settle(Place(self.today, None))
            node.listed, node.loose = self.today, False

    def _child(self, parent: Node, address: Address) -> Node | None:
        label, edit, drafted = label_of(address), self._edits.get(address), self.step.drafted
        now, shown = parent.children.get(label), old_text(edit, None) if edit else None
        if drafted and self.today != drafted and parent.vacated.get(label, date.min) > drafted:
            # Another filing has relabelled or deleted it since this one was drafted.
            then = next((t.node for t in parent.tenures(label) if covers(t, drafted)), None)
            if then and then is not now and _means(then, now, shown, bool(edit and edit.printed)):
                return then if then.parent else None
        if now:
            return now
        absent = label in parent.vacated or parent.listed is not None
        is_correction = edit is not None and edit.source is None
        if absent and (self.today is None or (is_correction and not parent.loose)):
            return None
        if absent and edit and shown and not parent.loose:
            if shown.marks_lost and not shown.deleted:
                return None  # it is an addition that has lost its marks
            message = "It is shown as in force, but no loaded filing added it; one is probably missing."
            self.conflict(address, message, edit.source)
        return self.tree.discover(parent, address, self.today)

    def _described(self, address: Address) -> Node | None:
        """Prose is too loose to bring back a provision that is known not to be there."""
        parent = self._described(address.parent) if address.parent else self.tree.root
        label = label_of(address)
        if parent is None or label in parent.children:
            return parent and parent.children[label]
        if parent.is_complete or label in parent.vacated:
            return None
        return self.tree.discover(parent, address, self.today)

    def _overtaken(self, known: Text) -> bool:
        drafted = self.step.drafted
        return bool(
            drafted and known.drafted and known.start and known.start >= drafted and not self.step.is_rulebook
        )

    def _hear_of_earlier(self, node: Node, shown: Text) -> None:
        """The text is the one of the drafting day, unless the overtaking filing was already on file."""
        drafted = self.step.drafted or date.min
        earlier = next((text for text in reversed(node.texts) if (text.start or date.min) < drafted), None)
        if earlier and earlier.is_blank and (node.text.drafted or date.min) > drafted:
            _fill(earlier, replace(shown, known_through=drafted, written=drafted))

    def _learn(self, node: Node, shown: Text, agreed: bool) -> None:
        known = node.text
        only_doubted = known.doubted and len(node.texts) > 1 and node.texts[-2].words == known.words
        if only_doubted and agreed and shown.evidence is Evidence.EXACT:
            node.texts.pop()  # the doubt was idle
            if not _is_better(shown, node.text):
                return node.text.vouch(self.seen)
            known = node.text
        elif not agreed:
            known = node.open_text()
        if known.restores and known.restores.is_blank:
            _fill(known.restores, shown)
        return _fill(known, shown)

    def _contradict(self, address: Address, node: Node, shown: Text) -> None:
        known = node.text
        earlier = known.source.document if known.source else "an earlier document"
        later = shown.source.document if shown.source else "a later one"
        message = f"The text in {later} differs from that in {earlier}; a filing is probably missing."
        self.conflict(address, message, shown.source)
        if known.known_through is None:
            return _fill(known, replace(shown, notes=(*shown.notes, message)))
        known.notes = (*known.notes, message)
        start = min(max(known.known_through, known.start or date.min) + DAY, self.today or date.max)
        notes = (*shown.notes, message)
        return node.texts.append(
            replace(shown, start=start, title=shown.title or known.title, guessed=True, notes=notes)
        )


def _means(then: Node, now: Node | None, shown: Text | None, is_printed: bool) -> bool:
    """Whether the document means the provision that had the address when it was drafted."""
    if shown is None or not shown.words:
        return now is None or not is_printed
    if now and now.text.words and agree(now.text, shown):
        return False
    return any(text.words and agree(text, shown) for text in then.texts) or (
        now is None and then.text.is_blank
    )


def _is_better(shown: Text, known: Text) -> bool:
    if known.evidence is Evidence.EXACT:
        return False
    return known.is_blank or shown.evidence is Evidence.EXACT or (known.marks_lost and not shown.marks_lost)


def _fill(known: Text, shown: Text) -> None:
    """Put better words into a text, which keeps its days and its filing."""
    notes = shown.notes
    if known.filing and shown.source and not known.restores:
        notes = (*notes, f"The words are as {shown.source.document} shows them later.")
    known.notes = (*(note for note in known.notes if note.startswith("Correction")), *notes)
    known.guessed = known.guessed or known.doubted
    known.title = shown.title or known.title
    known.words, known.evidence, known.source = shown.words, shown.evidence, shown.source
    known.citations, known.cited_in, known.written = shown.citations, None, shown.written
    known.defines, known.marks_lost, known.deleted = shown.defines, shown.marks_lost, shown.deleted
    known.doubted = known.doubted_again = False
    known.vouch(shown.known_through)
