"""Where marked text starts and stops in a document."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ruleline_core.body import Body, Paragraph, Part, Role, Style
from ruleline_extractor.redline.conventions import LEGEND_CUES, phrases
from ruleline_extractor.redline.headings import is_title, read_heading
from ruleline_extractor.redline.legends import CUSTOMARY, Legend, gives_double_marks_away, read_legend
from ruleline_extractor.redline.marks import SELF_EVIDENT, TRACKED, styles_in

_EXHIBIT = re.compile(r"(?:EXHIBIT|Exhibit) (?:No\. )?(\d{1,2}(?:-?[A-Za-z])?|[A-Z])\b[\s.:–—-]*")
_RULE_TEXT_EXHIBIT = phrases("rule_text_exhibit")
_OTHER_EXHIBIT = phrases("other_exhibit")
_OTHER_BASELINE = phrases("other_baseline")
_CLOSING = phrases("closing")
_PROSE = phrases("prose")
_LOOKS_LIKE_RULE_TEXT = re.compile(r"\* ?\* ?\*|\[|\(\w{1,4}\)|\.\d\d ")
_OUTSIDE_THE_ITEMS = (Part.HEADER, Part.EXHIBIT, Part.OTHER)
_LONGEST_NOTE = 200  # that holds nothing but a legend
_TITLE_PAGE = 8  # the paragraphs that may stand between an exhibit's heading, its legend and its first rule


@dataclass(frozen=True, slots=True)
class Stretch:
    """Marked text. `paragraphs` leaves out the exhibit's heading and the legend."""

    paragraphs: tuple[Paragraph, ...]
    start: int
    legend: Legend
    legend_text: str | None = None
    heading: str | None = None
    preamble: str = ""  # the words that lead up to it
    assumed: Legend | None = None  # the part of `legend` that is only customary, and that no words state

    @property
    def end(self) -> int:
        return self.paragraphs[-1].end

    @property
    def is_rule_text_exhibit(self) -> bool:
        return bool(_RULE_TEXT_EXHIBIT.match(self.heading or ""))

    @property
    def against_rule_in_force(self) -> bool:
        return self.is_rule_text_exhibit or not (
            _OTHER_EXHIBIT.match(self.heading or "")
            or self.legend.is_second_layer_alone
            or _OTHER_BASELINE.search(self.preamble)
        )


def find_stretches(body: Body) -> list[Stretch]:
    """What legends govern, and, with no legend, an Exhibit 5 or text whose marks speak for themselves."""
    paragraphs = [paragraph for paragraph in body.paragraphs if paragraph.role is not Role.FOOTNOTE]
    legends = _legends(body)
    stretches: list[Stretch] = []
    carried = None
    for heading, part in _exhibits(body, paragraphs, legends):
        if any(paragraph.start in legends for paragraph in part):
            stretches += _under_legends(body, heading, part, legends)
            carried = stretches[-1] if stretches and stretches[-1].is_rule_text_exhibit else None
        else:
            stretches += _without_legend(body, heading, part, carried)
    notes = [_words(body, p) for p in body.paragraphs if p.role is Role.FOOTNOTE] if stretches else []
    is_noted = any(len(note) < _LONGEST_NOTE and gives_double_marks_away(note) for note in notes)
    return [_beside_other_filing(_completed(body, stretch), is_noted) for stretch in stretches]


def _beside_other_filing(stretch: Stretch, is_noted: bool) -> Stretch:
    """The words round a legend, or a footnote, may give the double marks to another filing."""
    legend = stretch.legend
    said = (stretch.legend_text or "", stretch.preamble)
    if legend.is_second_layer_alone or not (is_noted or any(map(gives_double_marks_away, said))):
        return stretch
    return replace(stretch, legend=replace(legend, marks=legend.first_layer, shows_other_filing=True))


def _completed(body: Body, stretch: Stretch) -> Stretch:
    """A legend may name one kind of change, though the text has the customary mark of the other too."""
    legend = stretch.legend
    if not legend.marks or legend.all_new or legend.has_second_layer:
        return stretch
    styles = styles_in(body, stretch.paragraphs[0].start, stretch.end)
    replaces = ("]" in body.text[max(s.start - 2, 0) : s.start] for s in styles if s.style & legend.added)
    if not legend.added and any(Style.UNDERLINE in styled.style for styled in styles):
        assumed = Legend(frozenset({"underline"}))
    elif not (legend.names_deletions or any(s.style & SELF_EVIDENT for s in styles)) and any(replaces):
        assumed = Legend(frozenset({"brackets"}))
    else:
        return stretch
    return replace(stretch, legend=legend | assumed, assumed=assumed)


def _words(body: Body, paragraph: Paragraph) -> str:
    return body.text[paragraph.start : paragraph.end]


def _legends(body: Body) -> dict[int, Legend]:
    """Each legend, by the start of its paragraph. Most documents have no cue, and cost only this scan."""
    text = body.text.encode("ascii", "replace").lower()  # keeps every offset, as str.lower does not
    cued = set()
    for cue in map(str.encode, LEGEND_CUES if body.paragraphs else ()):
        offset = text.find(cue)
        while offset >= 0:
            paragraph = body.paragraph_at(offset)
            cued.add(paragraph)
            offset = text.find(cue, max(paragraph.end, offset + 1))
    found = ((p.start, read_legend(_words(body, p))) for p in cued if p.role is not Role.FOOTNOTE)
    return {start: legend for start, legend in found if legend}


def _exhibits(
    body: Body, paragraphs: list[Paragraph], legends: dict[int, Legend]
) -> Iterator[tuple[str | None, list[Paragraph]]]:
    """The document cut at each exhibit's heading, which opens its part."""
    heading: str | None = None
    part: list[Paragraph] = []
    for paragraph in paragraphs:
        if found := _EXHIBIT.match(body.text, paragraph.start, paragraph.end):
            name, rest = f"Exhibit {found[1].upper()}", body.text[found.end() : paragraph.end]
            if name == heading and not rest:
                continue  # a running head
            # Form 19b-4 numbers its exhibits, so a lettered one belongs to the agreement that is amended.
            is_inner = found[1].isalpha() and bool(_RULE_TEXT_EXHIBIT.match(heading or ""))
            if (
                name != heading
                and not is_inner
                and (not rest or is_title(rest) or paragraph.start in legends)
            ):
                # A legend may stand just above the heading of its exhibit.
                above = [part.pop()] if part and part[-1].start in legends else []
                yield heading, part
                heading, part = name, above
        part.append(paragraph)
    yield heading, part


def _under_legends(
    body: Body, heading: str | None, part: list[Paragraph], legends: dict[int, Legend]
) -> Iterator[Stretch]:
    groups: list[list[int]] = []  # a legend may take a line for each mark
    for index in (index for index, paragraph in enumerate(part) if paragraph.start in legends):
        if groups and groups[-1][-1] == index - 1:
            groups[-1].append(index)
        else:
            groups.append([index])
    if heading:  # one that is printed again, as on each page, starts nothing new
        words = [[_words(body, part[index]) for index in group] for group in groups]
        groups = [group for n, group in enumerate(groups) if n == 0 or words[n] != words[n - 1]]
    limits = [group[0] for group in groups[1:]] + [len(part)]
    baseline = ""
    for group, limit in zip(groups, limits, strict=True):
        first, last = group[0], group[-1]
        legend = Legend()
        for index in group:
            legend |= legends[part[index].start]
        is_title_page = group is groups[0] and first <= _TITLE_PAGE and part[first].part in _OUTSIDE_THE_ITEMS
        above = part[:first] if is_title_page else []
        below = [p for p in part[last + 1 : limit] if p.start not in legends]
        in_prose = _is_in_prose(part[first], heading) or not (heading or groups[0][0] <= _TITLE_PAGE)
        text = _up_to_close(body, below, in_prose)
        if not text or (_is_in_prose(part[first], heading) and not _opens_as_rule_text(body, text)):
            continue
        lead = (above or part[max(first - 1, 0) : first]) + part[first : last + 1]
        preamble = " ".join(_words(body, paragraph) for paragraph in lead + _above_first_rule(body, text))
        baseline = preamble if is_title_page else baseline
        headed = above[len(_above_first_rule(body, above)) :]  # the rule may be named above the legend
        yield Stretch(
            (*headed, *text),
            (above if heading and above else headed or part[first:])[0].start,
            legend,
            " ".join(_words(body, part[index]) for index in group),
            heading,
            preamble if is_title_page else f"{baseline} {preamble}",
        )


def _without_legend(
    body: Body, heading: str | None, part: list[Paragraph], carried: Stretch | None
) -> Iterator[Stretch]:
    if heading and _RULE_TEXT_EXHIBIT.match(heading):
        text = _up_to_close(body, part[1:], in_prose=False)
        styles = styles_in(body, text[0].start, text[-1].end) if text else ()
        is_marked = any(styled.style & (SELF_EVIDENT | Style.UNDERLINE) for styled in styles)
        if is_marked or any(_is_heading(body, paragraph) for paragraph in text[:_TITLE_PAGE]):
            stretch = Stretch(tuple(text), part[0].start, Legend(), None, heading)
            if noted := _legend_in_footnote(body):
                yield replace(stretch, legend=noted[0], legend_text=noted[1])
            elif carried:
                yield replace(stretch, legend=carried.legend, legend_text=carried.legend_text)
            elif any(styled.style & TRACKED for styled in styles):
                yield stretch
            else:
                yield replace(stretch, legend=CUSTOMARY, assumed=CUSTOMARY)
        return
    marked = [s.start for s in body.styles if s.style & SELF_EVIDENT and part and s.start >= part[0].start]
    headings = [index for index, p in enumerate(part) if _is_heading(body, p)] if marked else []
    if headings:
        first = part[headings[0]]
        text = _up_to_close(body, part[headings[0] :], _is_in_prose(first, heading))
        if text and any(first.start <= offset < text[-1].end for offset in marked):
            preamble = " ".join(_words(body, p) for p in part[: headings[0]][-_TITLE_PAGE:])
            yield Stretch(tuple(text), first.start, Legend(), None, heading, preamble)


def _legend_in_footnote(body: Body) -> tuple[Legend, str] | None:
    notes = (_words(body, paragraph) for paragraph in body.paragraphs if paragraph.role is Role.FOOTNOTE)
    legends = ((read_legend(words), words) for words in notes if len(words) < _LONGEST_NOTE)
    return next(((legend, words) for legend, words in legends if legend), None)


def _is_heading(body: Body, paragraph: Paragraph) -> bool:
    words = _words(body, paragraph)[:400]
    forms = (re.sub(r"[\[\]]", "", words), re.sub(r"\[[^\[\]]*\]", "", words).strip())
    return paragraph.role is not Role.TABLE and any(form and read_heading(form) for form in forms)


def _above_first_rule(body: Body, paragraphs: list[Paragraph]) -> list[Paragraph]:
    first = next((i for i, p in enumerate(paragraphs[:_TITLE_PAGE]) if _is_heading(body, p)), None)
    return paragraphs[:first] if first is not None or len(paragraphs) <= _TITLE_PAGE else []


def _opens_as_rule_text(body: Body, paragraphs: Sequence[Paragraph]) -> bool:
    return any(
        _is_heading(body, paragraph) or _LOOKS_LIKE_RULE_TEXT.match(body.text, paragraph.start)
        for paragraph in paragraphs[:3]
    )


def _is_in_prose(paragraph: Paragraph, heading: str | None) -> bool:
    return paragraph.part not in _OUTSIDE_THE_ITEMS and not _RULE_TEXT_EXHIBIT.match(heading or "")


def _up_to_close(body: Body, paragraphs: list[Paragraph], in_prose: bool) -> list[Paragraph]:
    after_asterisks = False
    for index, paragraph in enumerate(paragraphs):
        words = _words(body, paragraph)
        # A rule may have a paragraph "(b) Not applicable." of its own; the form's comes after the rule text.
        is_own_label = words.startswith("(") and not (after_asterisks or in_prose or index == 0)
        if _CLOSING.match(words) and not is_own_label:
            return paragraphs[:index]
        if in_prose and (paragraph.part is not paragraphs[0].part or _PROSE.match(words)):
            return paragraphs[:index]
        after_asterisks = words.startswith("*")
    return paragraphs
