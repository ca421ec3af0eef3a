"""A rule's lines, cut at their labels: what opens each paragraph, and what is left out between them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ruleline_core.body import Paragraph, Role
from ruleline_extractor.outline import LABEL, Marker, is_first, is_label
from ruleline_extractor.redline.conventions import DASH, any_of
from ruleline_extractor.redline.headings import is_title
from ruleline_extractor.redline.sides import NOTHING, RELABELLED, Line, Strand

_ASTERISKS = re.compile(r"\s*(?:(?:[*∗⁎•]\s*){3,}|(?:\.\s*){3,}|(?:…\s*)+)")
_LABEL = re.compile(rf"(?P<label>{LABEL})\ ?(?:-\ (?=\([1Aa]\)\ ))?", re.VERBOSE)  # a converter's "(b) - (1)"
_RANGE = re.compile(rf"\.?\ ?(?:(?P<through>{DASH}{{1,2}}|through|thru|to)|,?\ ?(?:and|&)|,)\ ?")
_UNCHANGED = re.compile(rf"[ .:–—-]*[(\[]?(?P<words>{any_of('unchanged')}|{any_of('relabelled')})[.)\]]*$")
_NAMES_LABELS = re.compile(r"(?i:(?:sub-?)?(?:paragraphs?|sections?)) (?=\(|\.\d)")
_RESERVED = re.compile(rf"\W*{any_of('reserved')}\W*$")
_REFERENCE = re.compile(r"(?:of (?:this|the|Rule)|above|below|hereof|(?:and|or|through) \(\w+\))\b|[,;]")
_RUN_IN_HEADING = re.compile(r"(?P<title>[^.:—]{2,120})(?:[.:] |\.?— ?)(?=\()")
_SUB_RULES = re.compile(
    rf"""[\s.•·*…-]*{any_of("sub_rules")}
    (?:\ to\ (?:Rule|Options|Equity|General|Section|Chapter)\ [\w.,\ -]{{1,40}}$)?
    (?:[\s:.•*–—-]*$ | [:\s–—-]*(?=\.\d\d\b|\(?{any_of("unchanged")}))""",
    re.VERBOSE,
)
_DEFINITION = re.compile(
    r"""(?:(?:The\ terms?|An?|The)\ )?(?:“|"|‘‘)(?P<term>[^“”"]{1,80}?),?(?:”|"|’’)
    [^.]{0,120}?\b(?:means?|ha(?:s|ve)\ the\ (?:same\ )?meanings?|is|refers?\ to|includes?)\b""",
    re.VERBOSE,
)
_FOOTNOTES = re.compile(r"(?i:footnotes?)(?:\ \(continued\))?:?\s*$|(?i:footnote\ number)\t")
_FOOTNOTE = re.compile(r"\(?(?P<number>\d{1,3})[.)]?[ \t]+(?=\S)")
_CLAUSE_END = re.compile(r"(?<=[^\W\d]{2}|\w[)”])[.:;](?: and| or)? (?=\(\w{1,5}\) )")
_END_NOTE = re.compile(r"(?<=\.) (\d\d?)$")
_MOST_LABELS = 40  # on one line
_CONJUNCTION = re.compile(r"[;,] (?:and|or)$")


@dataclass(frozen=True, slots=True)
class Item:
    """A label with its words, or a line that has no label."""

    line: Line
    printed: Strand  # the label and the words, with any space before them
    words: Strand
    marker: Marker | None = None
    label: Strand = NOTHING
    is_gap: bool = False  # text is left out here
    unchanged: int | None = None  # the offset of the "No change" that stands for its words
    ends_body: bool = False  # "Interpretations and Policies:"


def is_asterisks(text: str) -> bool:
    return bool(_ASTERISKS.fullmatch(text))


def opens_footnotes(text: str) -> bool:
    return bool(_FOOTNOTES.match(text))


def opens_with_label(text: str) -> bool:
    return bool(opening_labels(text) or _SUB_RULES.match(text))


def opening_labels(text: str, start: int = 0) -> list[re.Match[str]]:
    """The labels that stand one after another at `start`."""
    labels: list[re.Match[str]] = []
    while len(labels) < _MOST_LABELS and (found := _LABEL.match(text, start)) and is_label(found["label"]):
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
    return _with_context(_with_end_notes(_with_definitions(items, title or "")))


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
            words = Strand.of(text, [line.words.at[i] for i in kept]).stripped()
            line = replace(line, words=words, paragraph=replace(line.paragraph, role=Role.PARAGRAPH))
        yield line


def _items_of(line: Line) -> list[Item]:
    if is_asterisks(line.text):
        return [Item(line, line.words, NOTHING, is_gap=True)]
    if (told := RELABELLED.match(line.text)) and opening_labels(line.text, told.end() + 1):
        line = replace(line, words=line.words[told.end() + 1 :] + line.words[: told.end()])
    if (named := _NAMES_LABELS.match(line.text)) and _UNCHANGED.search(line.text[-40:]):
        rest = replace(line, words=line.words[named.end() :])
        line = rest if _items_of(rest)[-1].unchanged is not None else line
    if heading := _SUB_RULES.match(line.text):
        rest = replace(line, words=line.words[heading.end() :])
        return [Item(line, NOTHING, NOTHING, ends_body=True), *(_items_of(rest) if rest.text else ())]
    if _UNCHANGED.match(line.text):
        return [Item(line, line.words, NOTHING, is_gap=True)]
    labels = [] if line.is_row else opening_labels(line.text)
    if labels and (items := _range(line, labels)):
        return items
    if labels and _REFERENCE.match(line.text, labels[-1].end()):
        labels = []
    found = [(label, Marker(label["label"], stacked=index > 0)) for index, label in enumerate(labels)]
    while 0 < len(found) < _MOST_LABELS and (run_in := _run_in_label(line.text, found[-1][0].end())):
        found.append((run_in, Marker(run_in["label"], run_in=True)))
    stops = _CLAUSE_END.finditer(line.text, found[-1][0].end() if found else 0)
    for stop in islice(stops, 0 if line.is_row else _MOST_LABELS):
        found += [
            (label, Marker(label["label"], buried=True))
            for label in opening_labels(line.text, stop.end())[:1]
        ]
    ends = [*(label.start() for label, _ in found), len(line.text)]
    above = line.words[: ends[0]] if line.is_row else line.words[: ends[0]].stripped()
    items = [Item(line, above, above)] if above else []
    items += [
        _labelled(line, marker, *label.span(), end)
        for (label, marker), end in zip(found, ends[1:], strict=True)
    ]
    return [*items[:-1], _if_unchanged(items[-1])] if labels else items


def _labelled(line: Line, marker: Marker, start: int, words_start: int, end: int) -> Item:
    words = line.words[words_start:end].stripped()
    if words.text.startswith((". ", ": ")):  # "(a). Text"
        words = words[2:]
    printed = line.words[start - (line.text[start - 1 : start] == " ") : len(line.text[:end].rstrip(" "))]
    return Item(line, printed, words, marker, line.words[start:words_start].stripped())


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
    while (
        len(found) < _MOST_LABELS
        and (link := _RANGE.match(text, found[-1][0].end("label")))
        and (more := opening_labels(text, link.end()))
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
            is_captioned = index > 0 and is_caption(items[index - 1], items[index])
            marker = Marker(f', "{found["term"]}"', captioned=is_captioned)
            items[index] = replace(items[index], marker=marker, label=label)
    return items


def is_caption(item: Item, below: Item) -> bool:
    """A defined term on a line of its own, above the paragraph that defines it."""
    text = item.words.text
    if item.marker or item.line.is_row or not is_title(text) or text[-1] in ".:":
        return False
    term = re.split(r",| and | or |;", text)[0].casefold()
    return any(quote + term in below.words.text[:200].casefold() for quote in '“"‘')


def _with_end_notes(items: list[Item]) -> list[Item]:
    """A converter may leave a rule's notes as its last paragraphs, each with its number after its words."""
    last = _END_NOTE.search(items[-1].words.text) if items else None
    notes = items[-int(last[1]) :] if last and 1 < int(last[1]) < len(items) else []
    if any(note.marker or not note.words.text.endswith(f". {n}") for n, note in enumerate(notes, 1)):
        return items
    for number, note in enumerate(notes, 1):
        words, label = note.words[: -len(f" {number}")], note.words[-len(str(number)) :]
        items[number - len(notes) - 1] = Item(note.line, words, words, Marker(f", Footnote {number}"), label)
    return items


def _ends_unchanged_range(item: Item) -> bool:
    return item.unchanged is not None and item.marker is not None and item.marker.ends_range


def _with_context(items: list[Item]) -> list[Item]:
    before = ""
    after_gap = False
    for index, item in enumerate(items):
        if marker := item.marker:
            marker = replace(
                marker,
                after_gap=marker.after_gap or (after_gap and not marker.ends_range),
                after_range=index > 0 and _ends_unchanged_range(items[index - 1]),
                introduced=before.endswith(":"),
                continues=bool(_CONJUNCTION.search(before[-6:])),
                bare=not item.words,
                indent=None if marker.is_inner else item.line.paragraph.indent,
            )
            items[index] = replace(item, marker=marker)
            # What follows a label after asterisks may start late too: "* * * (b)(3)".
            after_gap = marker.after_gap and not item.words and item.unchanged is None
        after_gap = after_gap or item.is_gap or item.unchanged is not None
        before = item.words.text
    return items
