"""Making a filing's changes on the tree, and taking them back."""

from dataclasses import dataclass, field, replace
from datetime import date

from ruleline_core.address import Address
from ruleline_core.provision import Evidence
from ruleline_graph.steps import Edit
from ruleline_graph.tree import Node, Place, Text, label_of
from ruleline_graph.witness import Witness, old_text, text_of
from ruleline_graph.wording import agree, with_gaps_filled

TRIAL_DAY = date.max  # a proposal is tried after all that has happened, then made to hold on every day


@dataclass(slots=True)
class Enactment:
    """One filing's changes of one day. It remembers what each replaced, so that they can be undone."""

    witness: Witness
    day: date
    notes: dict[Address, str]  # by edit, where a correction has an effect
    texts: list[tuple[Address, Node, Text, Text]] = field(default_factory=list)
    places: dict[Node, tuple[Address, Place | None, Place]] = field(default_factory=dict)
    recovered: dict[Address, str] = field(default_factory=dict)
    _placed: dict[Address, Node] = field(default_factory=dict)

    def enact(self) -> None:
        """All old addresses are read before any is changed, as a redline relabels all at once."""
        edits = self.witness.step.edits
        nodes = [self.witness.locate(edit.old) if edit.old else None for edit in edits]
        heard = [not node or self._hear(edit, node) for edit, node in zip(edits, nodes, strict=True)]
        for edit, node in zip(edits, nodes, strict=True):
            if node and node.parent and (edit.new is None or edit.moves):
                self._settle(edit, node, None)
        named = {above for e in edits if e.changes and e.new for above in e.new.ancestors}
        arriving = [
            (edit.new, edit, node, fresh)
            for edit, node, fresh in zip(edits, nodes, heard, strict=True)
            if edit.new
        ]
        for address, edit, found, fresh in sorted(arriving, key=lambda arrival: len(arrival[0].path)):
            if node := self._arrive(address, edit, found):
                self._placed[address] = node
                if edit.printed:
                    self._print(address, edit, node, fresh)
                elif edit.rewords or node is not found:
                    self._describe(address, edit, node, is_summary=address in named)

    def doubt_edits(self, reason: str) -> None:
        """For a filing that has changed these provisions, or soon may, in a way or on a day not known."""
        for edit in self.witness.step.edits:
            node = self.witness.locate(edit.old) if edit.old and edit.changes else None
            # What the approved text itself prints on this day is not in doubt.
            if node and not (self.witness.step.superseded and node.text.known_through == self.day):
                for doubted in (node, *(() if edit.printed else node.descendants())):
                    self._doubt(edit.address, doubted, reason)

    def undo(self, day: date, how: str) -> None:
        filing = self.witness.step.filing
        note = f"Restored on {day}, when {filing} was {how}."
        for address, node, before, after in reversed(self.texts):
            if after.doubted_again or (after.doubted and after not in node.texts):
                continue
            if node.text is after or node.text.restores is after:
                node.texts.append(
                    replace(
                        before,
                        start=day,
                        filing=filing,
                        drafted=None,
                        guessed=False,
                        restores=before,
                        notes=(*before.notes, note),
                    )
                )
                if after.evidence is Evidence.EXACT:
                    node.text.vouch(day)
            elif node.text.filing not in (None, filing):
                message = f"{filing} was {how} on {day}, after {node.text.filing} had changed its text again."
                self.witness.conflict(address, message, after.source)
                node.texts.append(_doubted(node.text, day, filing, message))
        standing = {node: found for node, found in self.places.items() if node.places[-1] is found[2]}
        for node in standing:
            node.settle(Place(day, None, filing=filing))
        for node, (address, was, _) in standing.items():
            if was and was.parent:
                if was.label in was.parent.children or was.parent.is_under(node):
                    self.witness.conflict(address, f"{filing} was {how}, but its old place is taken.", None)
                else:
                    node.settle(Place(day, was.parent, was.label, filing, note))

    def hold_always(self) -> None:
        """Make the changes hold on every earlier day too, marked as proposed."""
        for _, node, _, text in self.texts:
            if text in node.texts:
                later = [
                    t for t in node.texts[node.texts.index(text) :] if t is not text or self.day != TRIAL_DAY
                ]
                node.texts[:] = [replace(text, start=None, proposed=True), *later]
        for node, (_, _, place) in self.places.items():
            if place in node.places:
                kept = [
                    p
                    for p in node.places[node.places.index(place) :]
                    if p is not place or self.day != TRIAL_DAY
                ]
                node.places[:] = [replace(place, start=None, proposed=True), *kept]
                for tenure in place.parent.tenures(place.label) if place.parent else ():
                    if tenure.node is not node and (tenure.start or date.min) < self.day:
                        tenure.place.parent = None

    def _hear(self, edit: Edit, node: Node) -> bool:
        shown = old_text(edit, None)
        if self.day == TRIAL_DAY:  # it was heard on the day when it was filed
            return not (shown and shown.words and node.text.words) or agree(node.text, shown)
        fresh = self.witness.hear(edit, node)
        known = node.text
        if fresh and shown and shown.evidence is Evidence.PARTIAL and known.evidence is Evidence.EXACT:
            self.recovered[edit.address] = known.words or ""
        return fresh

    def _settle(self, edit: Edit, node: Node, parent: Node | None) -> None:
        address, was = edit.address, node.places[-1] if node.places else None
        if node in self.places:
            address, was, _ = self.places[node]
        label = label_of(edit.new) if edit.new and parent else ""
        place = Place(self.day, parent, label, self.witness.step.filing, self.notes.get(edit.address))
        node.settle(place)
        self.places[node] = address, was, place

    def _parent(self, address: Address) -> Node:
        above = address.parent
        if above is None:
            return self.witness.tree.root
        if above not in self._placed:
            parent = self._parent(above)
            found = parent.children.get(label_of(above))
            self._placed[above] = found or self.witness.tree.discover(parent, above, self.day)
        return self._placed[above]

    def _arrive(self, address: Address, edit: Edit, node: Node | None) -> Node | None:
        """The provision that the edit's new text goes to, in its place."""
        if node and node.parent:
            return node
        shown = old_text(edit, None)
        if edit.old and not node and not (shown and shown.marks_lost):
            if edit.changes:
                self.witness.conflict(
                    edit.old, "It is to be changed, but it is not in force on that day.", edit.source
                )
            return None
        parent = self._parent(address)
        if node and parent.is_under(node):
            return None
        if occupant := parent.children.get(label_of(address)):
            if _takes_in(occupant, edit, node):
                return occupant
            if occupant.text.words:
                message = "A provision is put here, and no loaded filing took the earlier one away."
                self.witness.conflict(address, message, edit.source)
            self._settle(Edit(address, None, edit.source), occupant, None)
        if node is None:
            node = self.witness.tree.new_node(address)
            if edit.printed and not edit.printed.has_gap and self.day != TRIAL_DAY:
                node.listed = self.day
        self._settle(edit, node, parent)
        return node

    def _reword(self, edit: Edit, node: Node, text: Text) -> None:
        step = self.witness.step
        text.start, text.filing, text.drafted = self.day, step.filing, step.drafted
        text.title = text.title or node.text.title
        if note := self.notes.get(edit.address):
            text.notes = (*text.notes, note)
        self.texts.append((edit.address, node, node.text, text))
        node.texts.append(text)

    def _print(self, address: Address, edit: Edit, node: Node, fresh: bool) -> None:
        assert edit.printed and edit.printed.new
        wording, known = edit.printed.new, node.text
        vouched = self.witness.step.drafted if self.day == TRIAL_DAY else self.day
        new = replace(
            text_of(wording, edit.source, vouched), written=None if self.day == TRIAL_DAY else self.day
        )
        was = edit.printed.old
        node.printed_whole |= not new.is_blank and not edit.printed.has_gap
        if wording.evidence is Evidence.UNKNOWN or (
            was and not was.text and not wording.text and not edit.rewords
        ):
            if was and was.title != wording.title and wording.title:
                self._reword(edit, node, replace(known, title=wording.title, guessed=False, restores=None))
            elif was is None:
                self._reword(edit, node, new)
            elif known.evidence is Evidence.UNKNOWN or (known.evidence is Evidence.EXACT and not known.words):
                known.vouch(vouched)
            return
        if not fresh and not edit.rewords:
            return  # reprinting old context does not take back another filing's change
        if fresh:
            new = with_gaps_filled(new, was.text if was else None, known)
        else:
            message = (
                f"It was drafted against text that {known.filing or 'another filing'} has since changed."
            )
            self.witness.conflict(address, message, edit.source)
            new = replace(new, evidence=Evidence.PARTIAL, doubted=True, notes=(*new.notes, message))
        same = (known.words, known.evidence) == (new.words, new.evidence) and new.title in (None, known.title)
        kept = not edit.rewords and not known.is_blank
        # A relabelled text is taken anew, for its relative citations, unless it is shown less well.
        if (same or kept) if edit.old == edit.new else (kept and known.evidence != new.evidence):
            known.vouch(vouched)
        else:
            self._reword(edit, node, new)

    def _describe(self, address: Address, edit: Edit, node: Node, is_summary: bool) -> None:
        """`is_summary`: the filing also names the children that it changes, so the others are left alone."""
        filing, is_new = self.witness.step.filing, len(node.places) == 1 and node in self.places
        reason = f"{filing} may have changed this: it describes a change to {address}, and prints no text."
        if is_summary and node.text.words:
            self._reword(
                edit, node, replace(_doubted(node.text, self.day, filing, reason), descriptions=edit.told)
            )
        else:
            vouched = self.witness.step.drafted if self.day == TRIAL_DAY else self.day
            told = Text(
                evidence=Evidence.DESCRIBED, source=edit.source, descriptions=edit.told, known_through=vouched
            )
            self._reword(edit, node, told)
        node.loose = True
        if not is_summary and not is_new:
            node.obscured = self.day, filing
            for below in node.descendants():
                self._doubt(address, below, reason)

    def _doubt(self, address: Address, node: Node, reason: str) -> None:
        node.loose, node.obscured = True, (self.day, self.witness.step.filing)
        known = node.text
        if known.doubted:
            # One more version for each such filing would multiply a fee schedule by its history.
            known.doubted_again = known.doubted_again or known.filing != self.witness.step.filing
        elif known.words or known.descriptions:
            doubted = _doubted(known, self.day, self.witness.step.filing, reason)
            self.texts.append((address, node, known, doubted))
            node.texts.append(doubted)


def _doubted(known: Text, day: date, filing: str | None, reason: str) -> Text:
    """The last known words, which no longer pass as exact. Only the latest reason is kept."""
    evidence = Evidence.PARTIAL if known.words else known.evidence
    notes = (*(known.notes[:-1] if known.doubted else known.notes), reason)
    return replace(
        known,
        start=day,
        filing=filing,
        evidence=evidence,
        doubted=True,
        guessed=False,
        restores=None,
        notes=notes,
    )


def _takes_in(occupant: Node, edit: Edit, moving: Node | None) -> bool:
    """Whether what is added at an address that is taken goes into the provision that is there."""
    if edit.printed is None:
        # In prose, "adds to Rule 5" and "moves it to Rule 5" do not replace Rule 5.
        return moving is None or (edit.source is not None and bool(occupant.text.words or occupant.children))
    new = edit.printed.new
    if moving or new is None:
        return False
    return occupant.text.is_blank or agree(occupant.text, text_of(new, None, None))
