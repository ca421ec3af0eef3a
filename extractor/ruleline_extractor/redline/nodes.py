"""The provisions of one rule on one side, each with its own words."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ruleline_core.address import Address
from ruleline_core.provision import GAP
from ruleline_extractor.outline import Outline, Path, solve
from ruleline_extractor.redline.headings import is_title
from ruleline_extractor.redline.items import Item, is_caption, read_items
from ruleline_extractor.redline.rules import Rule
from ruleline_extractor.redline.sides import NOTHING, Line, Strand

_INNER_GAP = re.compile(r"\* ?\* ?\* ?\*|\* \* \*|\. \. \.|…")
_LIST_ITEM_END = re.compile(r"(?:[;,]|[;,] (?:and|or|and/or))$")

Doubt = tuple[str, int, int]  # a warning, and where in the body its cause starts and ends


@dataclass(slots=True, eq=False)
class Node:
    address: Address
    position: int  # in the body
    label: Strand = NOTHING  # for a whole rule, its heading
    title: str | None = None
    parts: list[Strand] = field(default_factory=list)  # its words; each but the first opens with a line break
    anchor: tuple[int, int] | None = None  # with no label to share: an offset, and a count from there
    is_shown: bool = True  # False where the document gives the label alone, or not even that
    is_elided: bool = False
    has_gap: bool = False

    @property
    def words(self) -> Strand:
        return Strand.of(
            "".join(part.text for part in self.parts), (o for part in self.parts for o in part.at)
        )

    @property
    def ending(self) -> str:
        return self.parts[-1].text if self.parts else ""

    def add(self, words: Strand, line: Line, runs_on: bool = False) -> None:
        if not words:
            return
        self.is_elided |= bool(_INNER_GAP.search(words.text))
        if not self.parts:
            self.parts.append(words.stripped())
        elif runs_on:
            self.parts[-1] += words
        else:
            self.parts.append(Strand.of("\n", [line.start - 1]) + words)

    def add_gap(self, item: Item) -> None:
        if not self.ending.endswith(GAP):
            at = item.printed.at
            self.add(Strand.of(GAP, [min(at[0] + index, at[-1]) for index in range(len(GAP))]), item.line)


def solve_items(items: Sequence[Item]) -> Outline:
    ends_in_gap = bool(items) and (items[-1].is_gap or items[-1].unchanged is not None)
    return solve([item.marker for item in items if item.marker], ends_in_gap)


class Tree:
    """A rule's nodes in printed order, the rule itself first."""

    def __init__(self, rule: Rule, book: str) -> None:
        self.rule = rule
        position = rule.heading.at[0] if rule.heading else rule.lines[0].start if rule.lines else 0
        self.root = Node(Address.of(book, rule.number), position, rule.heading, rule.title)
        self.nodes: dict[Path, Node] = {(): self.root}
        self.doubts: list[Doubt] = []
        self._path: Path = ()
        self._gap: Item | None = None
        self._ends_list = False
        self._unchanged: dict[int, int] = {}
        self._entered: set[Path] = set()  # paragraphs that the print goes straight to, past asterisks
        self._build(read_items(rule.lines, rule.title, rule.is_fee_schedule))

    def _build(self, items: list[Item]) -> None:
        outline = solve_items(items)
        numbers = {index: n for n, index in enumerate(i for i, item in enumerate(items) if item.marker)}
        paths = [outline.paths[numbers[index]] if index in numbers else None for index in range(len(items))]
        paths = self._under_pinpoints(items, paths)
        following = _following(paths)
        caption = None
        for index, (item, path) in enumerate(zip(items, paths, strict=True)):
            if numbers.get(index) in outline.restated:
                continue
            if index in numbers:
                self._report(item, path, outline, numbers[index])
            if item.is_gap:
                self._leave_out(item)
            elif item.ends_body:
                self._doubt_owner(item, following[index])
                self._close_gap()
                self._ends_list, self._path = False, ()
            elif path is not None:
                self._entered |= {path} if self._gap else set()
                self._close_gap(path)
                for inside in outline.ranges.get(numbers[index], ()):
                    self._open((*path[:-1], inside[-1]), item, NOTHING)
                self._open(path, item, item.label, caption)
                caption = None
            elif index + 1 < len(items) and paths[index + 1] and is_caption(item, items[index + 1]):
                caption = item
            else:
                self._carry_on(item, following[index])
        self._close_gap()

    def _under_pinpoints(self, items: list[Item], paths: list[Path | None]) -> list[Path | None]:
        """Commentary under the heading "Rule 5.2(j)(3). Title" is that paragraph's own."""
        owner: Path = ()
        placed: list[Path | None] = []
        taken = set(paths)
        for item, path in zip(items, paths, strict=True):
            if path and item.line.start in self.rule.pinpoints:
                owner = path if is_title(item.words.text) else ()
            elif path and path[0][0] == ".":
                path = None if owner and (*owner, *path) in taken else (*owner, *path)
            elif path and path[: len(owner)] != owner:
                owner = ()
            placed.append(path)
        return placed

    def _doubt_owner(self, item: Item, following: Path) -> None:
        """Where the print shows one titled paragraph and then commentary, either may have the commentary."""
        if self._gap or following != (".01",) or not self.nodes[self._path].is_shown:
            return
        above = (self._path[:depth] for depth in range(len(self._path) - 1, 0, -1))
        titled = (p for p in above if p in self._entered and is_title(self.nodes[p].words.text))
        if owner := next(titled, None):
            read, rival = self.root.address.child(".01"), self.nodes[owner].address.child(".01")
            self.doubts.append(
                (f".01 is read as {read}, but could be {rival}", item.line.start, item.line.end)
            )

    def _open(self, path: Path, item: Item, label: Strand, caption: Item | None = None) -> None:
        position = item.label.at[0]
        for depth in range(1, len(path)):
            if path[:depth] not in self.nodes:
                address = self.root.address.child(*path[:depth])
                self.nodes[path[:depth]] = Node(address, position, is_shown=False, has_gap=True)
        elder = self.nodes[self._path]
        self._ends_list = self._path[:-1] == path[:-1] and bool(_LIST_ITEM_END.search(elder.ending[-8:]))
        node = self.nodes[path] = Node(self.root.address.child(*path), position, label)
        self._path = path
        if caption:
            node.add(caption.words, caption.line)
        node.add(item.words, item.line)
        if item.unchanged is not None:
            count = self._unchanged[item.unchanged] = self._unchanged.get(item.unchanged, 0) + 1
            node.anchor, node.is_shown, node.has_gap = (item.unchanged, count), False, True
            # A lead-in may be left out along with the paragraphs that it leads to.
            elder.is_shown &= bool(elder.parts) or self.nodes[path[:-1]] is not elder

    def _leave_out(self, item: Item) -> None:
        if item.line.is_row:
            self.nodes[self._path].add_gap(item)
        else:
            self._gap = item

    def _close_gap(self, following: Path = ()) -> None:
        """Asterisks between provisions hide children and siblings, and sometimes words too."""
        if self._gap is None:
            return
        node = self.nodes[self._path]
        leads_in = len(following) > len(self._path) and following[: len(self._path)] == self._path
        is_heading = leads_in and len(node.parts) == 1 and is_title(node.ending)
        # A fee schedule's text runs on without labels, so whatever is left out may be more of it.
        runs_on = self.rule.is_fee_schedule and (not self._path or "\t" in node.ending)
        if not node.parts:
            node.is_shown = False
        elif node.is_shown and (is_heading or runs_on):
            node.add_gap(self._gap)
        for depth in range(len(self._path) + 1):
            self.nodes[self._path[:depth]].has_gap = True
        self._gap = None

    def _carry_on(self, item: Item, following: Path) -> None:
        node = self.nodes[self._path]
        if self._gap:
            node.add_gap(self._gap)
            self._gap = None
        elif self._is_after_list(node, item, following):
            self._path, self._ends_list = self._path[:-1], False
            node = self.nodes[self._path]
        if not node.is_shown and item.printed:  # words after "No change" are all that is shown of it
            node.is_shown = node.is_elided = True
        node.add(item.printed, item.line, runs_on=item.marker is not None and item.marker.is_inner)

    def _is_after_list(self, node: Node, item: Item, following: Path) -> bool:
        """Words after the last item of "a; b; and c." belong to the paragraph that opened the list."""
        is_last = len(following) < len(self._path) or following[:-1] != self._path[: len(following) - 1]
        is_finished = node.ending.endswith((".", ",", ";")) and len(node.parts) == 1
        return self._ends_list and is_last and is_finished and not item.line.is_row and not item.label

    def _report(self, item: Item, path: Path | None, outline: Outline, number: int) -> None:
        assert item.marker is not None
        rule, label = self.root.address, item.label.text
        place = item.label.at[0], item.label.at[-1] + 1
        if path is None:
            if not (item.marker.run_in or item.marker.buried or item.marker.label.startswith(",")):
                here = self.nodes[self._path].address
                self.doubts.append(
                    (f"{label} does not fit the outline, and is read as text of {here}", *place)
                )
        elif rival := outline.rivals.get(number):
            message = f"{label} is read as {rule.child(*path)}, but could be {rule.child(*rival)}"
            self.doubts.append((message, *place))
        elif number in outline.orphans:
            message = f"{label} is read as {rule.child(*path)}, but may stand under a label that is left out"
            self.doubts.append((message, *place))


def _following(paths: list[Path | None]) -> list[Path]:
    """For each item, the path of the next one that has a label."""
    following: list[Path] = [()]
    for path in reversed(paths[1:]):
        following.append(path or following[-1])
    return following[::-1]
