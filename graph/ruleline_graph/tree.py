"""A rule as it is replayed: provisions, each with the places and the texts that it has had.

A place is a parent and a label, not an address, so children go along when their parent is relabelled.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from ruleline_core.address import Address
from ruleline_core.body import Span
from ruleline_core.citation import Citation
from ruleline_core.provision import Evidence
from ruleline_graph.lineage import DAY
from ruleline_graph.records import Passage, Source


@dataclass(slots=True, eq=False)
class Text:
    """What is known of a provision's words, from `start` until its next text."""

    start: date | None = None
    words: str | None = None
    evidence: Evidence = Evidence.UNKNOWN
    title: str | None = None
    source: Source | None = None
    filing: str | None = None
    drafted: date | None = None  # when that filing was filed
    known_through: date | None = None
    written: date | None = None
    citations: tuple[Citation, ...] = ()
    cited_in: dict[Span, str] | None = None  # the document of each citation that was carried over a gap
    defines: tuple[str, ...] = ()
    descriptions: tuple[Passage, ...] = ()
    notes: tuple[str, ...] = ()
    marks_lost: bool = False
    deleted: tuple[str, ...] = ()  # with lost marks: the pieces that were surely there
    doubted: bool = False  # a filing may have changed it since
    doubted_again: bool = False  # so may a later one
    guessed: bool = False  # `start` is only the earliest possible day
    proposed: bool = False
    restores: "Text | None" = None

    @property
    def is_blank(self) -> bool:
        return self.evidence in (Evidence.UNKNOWN, Evidence.DESCRIBED)

    def vouch(self, day: date | None) -> None:
        if day and day > (self.known_through or date.min):
            self.known_through = day


@dataclass(slots=True, eq=False)
class Place:
    """Where a provision stands from `start`. With no parent it stands nowhere."""

    start: date | None
    parent: "Node | None"
    label: str = ""
    filing: str | None = None
    note: str | None = None
    guessed: bool = False
    proposed: bool = False


@dataclass(frozen=True, slots=True)
class Tenure:
    node: "Node"
    place: Place
    start: date | None
    end: date | None
    ended_by: str | None


@dataclass(slots=True, eq=False)
class Node:
    lineage: str
    texts: list[Text] = field(default_factory=lambda: [Text()])
    places: list[Place] = field(default_factory=list)
    children: dict[str, "Node"] = field(default_factory=dict)  # now, by label
    held: dict[str, dict["Node", None]] = field(default_factory=dict)  # ever
    vacated: dict[str, date] = field(default_factory=dict)
    listed: date | None = None  # all its children were known on this day...
    loose: bool = False  # ...and a described change may have added some since
    obscured: tuple[date, str | None] | None = None  # the last filing that may have changed it unseen
    printed_whole: bool = False  # with no asterisks among its children
    terms: list[str] = field(default_factory=list)  # those that prose says it defines

    @property
    def text(self) -> Text:
        return self.texts[-1]

    @property
    def parent(self) -> "Node | None":
        return self.places[-1].parent if self.places else None

    @property
    def is_complete(self) -> bool:
        return self.listed is not None and not self.loose

    def open_text(self) -> Text:
        """The text to which new evidence belongs. None holds back across a change that was not printed."""
        if self.obscured and (self.text.start or date.min) < self.obscured[0]:
            day, filing = self.obscured
            self.texts.append(Text(day, title=self.text.title, filing=filing, guessed=True))
        return self.text

    def tenures(self, label: str) -> list[Tenure]:
        """Who has stood under this provision with this label, earliest first."""
        found = [
            Tenure(node, place, place.start, after.start if after else None, after.filing if after else None)
            for node in self.held.get(label, ())
            for place, after in zip(node.places, [*node.places[1:], None], strict=True)
            if place.parent is self and place.label == label and not (after and after.start == place.start)
        ]
        return sorted(found, key=lambda tenure: tenure.start or date.min)

    def descendants(self) -> Iterator["Node"]:
        for child in self.children.values():
            yield child
            yield from child.descendants()

    def is_under(self, other: "Node") -> bool:
        node: Node | None = self
        while node is not None and node is not other:
            node = node.parent
        return node is other

    def settle(self, place: Place) -> None:
        """Leave the present place for this one, which must be free."""
        if parent := self.parent:
            label = self.places[-1].label
            del parent.children[label]
            parent.vacated[label] = place.start or date.min
        self.places.append(place)
        if place.parent:
            place.parent.children[place.label] = self
            place.parent.held.setdefault(place.label, {})[self] = None


def label_of(address: Address) -> str:
    """A rule is a child of the tree's root, with its whole address for a label."""
    return address.path[-1] if address.path else str(address)


class Tree:
    def __init__(self) -> None:
        self.root = Node("")
        self.printed_order: dict[Address, tuple[str, ...]] = {}
        self._born: Counter[Address] = Counter()

    def new_node(self, address: Address) -> Node:
        """The lineage is named for the address at which it is first met."""
        self._born[address] += 1
        return Node(f"{address}#{self._born[address]}")

    def discover(self, parent: Node, address: Address, today: date | None) -> Node:
        """A provision that no filing was seen to add. It stands from as far back as nothing contradicts."""
        label = label_of(address)
        after_listing = parent.listed and parent.listed + DAY
        start = max(filter(None, (parent.vacated.get(label), after_listing)), default=None)
        node = self.new_node(address)
        node.obscured = parent.obscured
        node.settle(Place(start and min(start, today or start), parent, label, guessed=True))
        return node
