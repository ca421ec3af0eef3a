"""A rule's lines, cut at their labels: what opens each paragraph, and what is left out between them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ruleline_core.body import Paragraph, Role
from ruleline_extractor.outline import LABEL, Marker, is_first, is_label
from ruleline_extractor.redline.conventions import DASH, any_of
from ruleline_extractor.redline.headings import is_title
from ruleline_extractor.redline.sides import NOTHING, Line, Strand

_ASTERISKS = re.compile(r"\s*(?:(?:[*∗⁎]\s*){3,}|(?:\.\s*){3,}|(?:…\s*)+)")
_LABEL = re.compile(rf"(?P<label>{LABEL})\ ?(?:-\ (?=\())?", re.VERBOSE)
_RANGE = re.compile(rf"\.?\ ?(?:(?P<through>{DASH}{{1,2}}|through|thru|to)|,?\ ?(?:and|&)|,)\ ?")
_UNCHANGED = re.compile(rf"[ .:–—-]*[(\[]?(?P<words>{any_of('unchanged')})[.)\]]*$")
_RESERVED = re.compile(rf"\W*{any_of('reserved')}\W*$")
_REFERENCE = re.compile(r"(?:of (?:this|the|Rule)|above|below|hereof|(?:and|or|through) \(\w+\))\b|[,;]")
_RUN_IN_HEADING = re.compile(r"(?P<title>[^.:—]{2,120})(?:[.:] |\.?— ?)(?=\()")
_SUB_RULES = re.compile(
    rf"""[\s.•·*…-]*{any_of("sub_rules")}
    (?:\ to\ (?:Rule|Options|Equity|General|Section|Chapter)\ [\w.,\ -]{{1,40}}$)?
    (?:[\s:.–—-]*$ | [:\s–—-]*(?=\.\d\d\b|\(?{any_of("unchanged")}))""",
    re.VERBOSE,
)
_DEFINITION = re.compile(
    r"""(?:(?:The\ terms?|An?|The)\ )?(?:“|"|‘‘)(?P<term>[^“”"]{1,80}?),?(?:”|"|’’)
    [^.]{0,120}?\b(?:means?|ha(?:s|ve)\ the\ (?:same\ )?meanings?|is|refers?\ to|includes?)\b""",
    re.VERBOSE,
)
_FOOTNOTES = re.compile(r"(?i:footnotes?)(?:\ \(continued\))?:?\s*$|(?i:footnote\ number)\t")
_FOOTNOTE = re.compile(r"\(?(?P<number>\d{1,3})[.)]?[ \t]+(?=\S)")
_CONJUNCTION = re.compile(r"[;,] (?:and|or)$")


@dataclass(frozen=True, slots=True)
class Item:
    """A label with its words, or a line that has no label."""

    line: Line
    printed: Strand  # the label and the words
    words: Strand
    marker: Marker | None = None
    label: Strand = NOTHING
    is_gap: bool = False  # text is left out here
    unchanged: int | None = None  # the offset of the "No change" that stands for its words
    ends_body: bool = False  # "Interpretations and Policies:"


def is_asterisks(text: str) -> bool:
    return bool(_ASTERISKS.fullmatch(text))


def opens_with_label(text: str) -> bool:
    return bool(opening_labels(text) or _SUB_RULES.match(text))


def opening_labels(text: str, start: int = 0) -> list[re.Match[str]]:
    """The labels that stand one after another at `start`."""
    labels = []
    while (found := _LABEL.match(text, start)) and is_label(found["label"]):
        labels.append(found)
        start = found.end()
    return labels


def read_items(lines: Sequence[Line], title: str | None, is_fee_schedule: bool) -> list[Item]:
    items: list[Item] = []
    in_footnotes = False
    for line in _without_layout_tables(lines):
        if is_fee_schedule and _FOOTNOTES.match(line.text):
            in_footnotes = True
        elif in_footnotes and (note := _FOOTNOTE.match(line.text)):
            marker = Marker(f", Footnote {note['number']}")
            items.append(_labelled(line, marker, 0, note.end(), len(line.text.rstrip("\t"))))
        else:
            items += _items_of(line)
    return _with_context(_with_definitions(items, title or ""))


def _without_layout_tables(lines: Sequence[Line]) -> Iterator[Line]:
    """A table that only sets labels beside their words is an outline; any other keeps its labels as cells."""
    cells = [[cell for cell in line.text.split("\t") if cell] if line.is_row else [] for line in lines]
    labelled: set[Paragraph] = set()
    true_tables: set[Paragraph] = set()
    for line, row in zip(lines, cells, strict=True):
        if len(row) == 2 and (found := opening_labels(row[0])) and found[-1].end() == len(row[0]):
            labelled.add(line.paragraph)
        elif len(row) > 1:
            true_tables.add(line.paragraph)
    for line in lines:
        if line.is_row and line.paragraph in labelled and line.paragraph not in true_tables:
            kept = [i for i, char in enumerate(line.text) if char != "\t" or line.text[i - 1 : i] not in "\t"]
            text = "".join(line.text[i] for i in kept).replace("\t", " ")
            words = Strand(text, [line.words.at[i] for i in kept]).stripped()
            line = replace(line, words=words, paragraph=replace(line.paragraph, role=Role.PARAGRAPH))
        yield line


def _items_of(line: Line) -> list[Item]:
    if is_asterisks(line.text):
        return [Item(line, line.words, NOTHING, is_gap=True)]
    if heading := _SUB_RULES.match(line.text):
        rest = replace(line, words=line.words[heading.end() :])
        return [Item(line, NOTHING, NOTHING, ends_body=True), *(_items_of(rest) if rest.text else ())]
    if _UNCHANGED.match(line.text):
        return [Item(line, line.words, NOTHING, is_gap=True)]
    labels = [] if line.is_row else opening_labels(line.text)
    if labels and (items := _range(line, labels)):
        return items
    if not labels or _REFERENCE.match(line.text, labels[-1].end()):
        return [Item(line, line.words, line.words)]
    markers = [Marker(found["label"], stacked=index > 0) for index, found in enumerate(labels)]
    while run_in := _run_in_label(line.text, labels[-1].end()):
        labels.append(run_in)
        markers.append(Marker(run_in["label"], run_in=True))
    ends = [found.start() for found in labels[1:]] + [len(line.text)]
    items = [_labelled(line, *parts) for parts in zip(markers, *_spans(labels), ends, strict=True)]
    return [*items[:-1], _if_unchanged(items[-1])]


def _spans(labels: list[re.Match[str]]) -> tuple[list[int], list[int]]:
    return [found.start() for found in labels], [found.end() for found in labels]


def _labelled(line: Line, marker: Marker, start: int, words_start: int, end: int) -> Item:
    words = line.words[words_start:end].stripped()
    if words.text.startswith(". "):  # "(a). Text"
        words = words[2:]
    return Item(line, line.words[start:end], words, marker, line.words[start:words_start].stripped())


def _run_in_label(text: str, start: int) -> re.Match[str] | None:
    """The first child in "(a) Heading. (1) Text". The solver decides whether a second one follows."""
    heading = _RUN_IN_HEADING.match(text, start)
    labels = opening_labels(text, heading.end()) if heading and is_title(heading["title"]) else []
    return labels[0] if labels and is_first(labels[0]["label"]) else None


def _if_unchanged(item: Item) -> Item:
    """ "(b) Heading. No change." and "(b) * * *" show none of the paragraph's words."""
    text = item.words.text
    if is_asterisks(text):
        return replace(item, words=NOTHING, unchanged=item.words.at[0])
    found = _UNCHANGED.search(text) if len(text) < 160 else None
    if found and (found.start() == 0 or (found["words"][0].isupper() and is_title(text[: found.start()]))):
        heading = (
            item.words[: found.start() + text.startswith(".", found.start())] if found.start() else NOTHING
        )
        return replace(item, words=heading, unchanged=item.words.at[found.start("words")])
    return item


def _range(line: Line, labels: list[re.Match[str]]) -> list[Item]:
    """The labels of "(a) - (d) No change", "(a)(1), (2) and (b) No change" or "(e) - (g) Reserved"."""
    text = line.text
    found = [(label, Marker(label["label"], stacked=index > 0)) for index, label in enumerate(labels)]
    while (link := _RANGE.match(text, found[-1][0].end("label"))) and (
        more := opening_labels(text, link.end())
    ):
        for index, label in enumerate(more):
            is_end = bool(link["through"]) and index == 0
            found.append((label, Marker(label["label"], index > 0, stacked=index > 0, ends_range=is_end)))
    rest = found[-1][0].end()
    unchanged = _UNCHANGED.match(text, rest) or _ASTERISKS.fullmatch(text, rest)
    if len(found) == len(labels) or not (unchanged or _RESERVED.match(text, rest)):
        return []
    words = NOTHING if unchanged else line.words[rest:]
    anchor = line.words.at[-2] if unchanged else None
    return [
        Item(line, NOTHING, words, marker, line.words[slice(*label.span("label"))], unchanged=anchor)
        for label, marker in found
    ]


def _with_definitions(items: list[Item], title: str) -> list[Item]:
    """Make a provision of each definition without a label, unless the whole rule is named for its term."""
    terms = {
        index: found
        for index, item in enumerate(items)
        if not item.marker and not item.line.is_row and (found := _DEFINITION.match(item.words.text))
    }
    counts = Counter(found["term"] for found in terms.values())
    for index, found in terms.items():
        if counts[found["term"]] == 1 and found["term"].casefold() != title.strip('“”"').casefold():
            label = items[index].words[slice(*found.span("term"))]
            items[index] = replace(items[index], marker=Marker(f', "{found["term"]}"'), label=label)
    return items


def _with_context(items: list[Item]) -> list[Item]:
    before = ""
    after_gap = False
    for index, item in enumerate(items):
        if marker := item.marker:
            is_inner = marker.stacked or marker.run_in or marker.ends_range
            marker = replace(
                marker,
                after_gap=marker.after_gap or (after_gap and not marker.ends_range),
                introduced=before.endswith(":"),
                continues=bool(_CONJUNCTION.search(before[-6:])),
                indent=None if is_inner else item.line.paragraph.indent,
            )
            items[index] = replace(item, marker=marker)
            # What follows a label after asterisks may start late too: "* * * (b)(3)".
            after_gap = marker.after_gap and not item.words and item.unchanged is None
        after_gap = after_gap or item.is_gap or item.unchanged is not None
        before = item.words.text
    return items
