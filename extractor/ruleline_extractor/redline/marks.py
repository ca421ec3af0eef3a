"""What each character of marked text is: kept, added, deleted, or a sign that belongs to neither side."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from ruleline_core.body import Body, Paragraph, Role, Style, Styled
from ruleline_extractor.redline.brackets import read_brackets
from ruleline_extractor.redline.legends import Legend

KEPT, ADDED, DELETED = 0, 1, 2
SIGN = ADDED | DELETED  # a bracket, or text that one layer of marks adds and the next deletes
PARTING = 4  # a bracket that stands as a space in the old text

TRACKED = Style.INSERTED | Style.DELETED
STRUCK = Style.STRIKE | Style.DOUBLE_STRIKE
SELF_EVIDENT = TRACKED | STRUCK
_UNDERLINED = Style.UNDERLINE | Style.DOUBLE_UNDERLINE
_PAGE_MARK = re.compile(r"\[\[Page \d+\]\]")
_SPACE_FOR_HYPHEN = re.compile(r"\]? (?!and |or )(?=[^\W\d])")
_ALSO = {code: bytes(known | code for known in range(256)) for code in (ADDED, DELETED)}


@dataclass(slots=True)
class Marks:
    """One code for each character of a body."""

    body: Body
    codes: bytearray
    is_tracked: bool = False  # a word processor made the marks, so they are exact to the space
    unbalanced: list[int] = field(default_factory=list)
    formulas: list[int] = field(default_factory=list)  # brackets that are read as arithmetic, but may delete
    foreign: list[tuple[int, int]] = field(default_factory=list)  # what another filing would add or delete
    assumed_old: list[tuple[int, int]] = field(default_factory=list)  # labels in the type of additions

    @classmethod
    def none(cls, body: Body) -> "Marks":
        return cls(body, bytearray(len(body.text) + 2))  # room to look past the end

    def set(self, start: int, end: int, code: int) -> None:
        self.codes[start:end] = bytes([code]) * (end - start)

    def add(self, start: int, end: int, code: int) -> None:
        self.codes[start:end] = self.codes[start:end].translate(_ALSO[code])

    def has(self, code: int, start: int, end: int) -> bool:
        return self.codes.find(code, start, end) >= 0

    def runs(self, code: int, start: int, end: int) -> Iterator[tuple[int, int]]:
        return (found.span() for found in re.compile(b"%c+" % code).finditer(self.codes, start, end))

    def read(self, paragraphs: Sequence[Paragraph], legend: Legend) -> None:
        """Take in the marks of some paragraphs, as a legend explains them."""
        start, end = paragraphs[0].start, paragraphs[-1].end
        styles = styles_in(self.body, start, end)
        added = self._adding_styles(styles, legend)
        for first, last in self._drawn([s for s in styles if any(_shows(s.style, one) for one in added)]):
            self.add(max(first, start), min(last, end), ADDED)
        if legend.all_new:
            self.add(start, end, ADDED)
        struck = Style.STRIKE if legend.shows_other_filing else STRUCK
        deletions = list(self._drawn([styled for styled in styles if styled.style & struck]))
        signs = [found.span() for found in _PAGE_MARK.finditer(self.body.text, start, end)]
        if legend.shows_other_filing:
            pending = list(self._drawn([s for s in styles if s.style & Style.DOUBLE_UNDERLINE]))
            self.foreign += [*pending, *self._drawn([s for s in styles if s.style & Style.DOUBLE_STRIKE])]
            signs += pending
        if legend.has_brackets:
            brackets = read_brackets(self.body, paragraphs, self._adds(legend))
            self.unbalanced += brackets.unbalanced
            self.formulas += brackets.formulas
            doubled = _doubled(brackets.deletions) if legend.shows_other_filing else set()
            self.foreign += [(first, last + 1) for first, last in doubled if (first + 1, last - 1) in doubled]
            deletions += [pair for pair in brackets.deletions if pair not in doubled]
            ends = (offset for pair in brackets.deletions for offset in pair)
            signs += [(offset, offset + 1) for offset in ends if self.body.text[offset : offset + 1] in "[]"]
        for first, last in deletions:
            # With one layer of marks, a style inside a deletion is only the look of the old text.
            (self.add if legend.has_second_layer else self.set)(first, last, DELETED)
            if self.body.text[first : last + 1].strip("[] ") == "-":
                self._part_at_hyphen(first, last)
            self._join_new_opening(first, last)
        for styled in (styled for styled in styles if styled.style & TRACKED):
            self.is_tracked = True
            code = ADDED * (Style.INSERTED in styled.style) | DELETED * (Style.DELETED in styled.style)
            self.set(styled.start, styled.end, code)
        for first, last in signs:
            self.set(first, last, SIGN)

    def _part_at_hyphen(self, start: int, end: int) -> None:
        """The space in "Market[-] Maker" is new, though nobody can see a mark on it."""
        space = _SPACE_FOR_HYPHEN.match(self.body.text, end)
        if space and self.body.text[start - 1].isalpha():
            self.add(space.end() - 1, space.end(), ADDED)

    def _join_new_opening(self, start: int, end: int) -> None:
        """In "[T]Unless halted, the" the spaces are new too, though only the words may be underlined."""
        text = self.body.text
        letter = text[start:end].lstrip("[") if end - start < 3 else ""
        first = last = end + (text[end : end + 1] == "]")
        while len(letter) == 1 and (self.codes[last] == ADDED or text[last : last + 1] == " "):
            last += 1
        if last > first and text[last - 1] == letter.lower() != letter and text[last : last + 1].islower():
            self.add(first, last, ADDED)

    def _adds(self, legend: Legend) -> Callable[[int], bool]:
        return lambda offset: self.codes[offset] == ADDED and not legend.has_second_layer

    def _adding_styles(self, styles: Sequence[Styled], legend: Legend) -> tuple[Style, ...]:
        """What the legend says, allowing for typescript, which underlines what the printer will italicize."""
        named = legend.added & ~Style.DOUBLE_UNDERLINE
        if Style.ITALIC in named and Style.UNDERLINE not in named:
            is_typescript = self._evidence(styles, Style.UNDERLINE) > self._evidence(styles, Style.ITALIC)
            return (Style.UNDERLINE,) if is_typescript else (Style.ITALIC, Style.UNDERLINE)
        if Style.UNDERLINE in named:
            both = Style.UNDERLINE | Style.BOLD
            is_bold_too = both in named and any(both in styled.style for styled in styles)
            return (both if is_bold_too else Style.UNDERLINE,)
        return (named or legend.added,) if legend.added else ()

    def _evidence(self, styles: Sequence[Styled], style: Style) -> tuple[int, int]:
        """How often a style follows a deletion, and how much running text it covers."""
        body = self.body
        runs = [s for s in styles if s.style & style and body.paragraph_at(s.start).role is not Role.HEADING]
        replacing = sum("]" in body.text[max(run.start - 2, 0) : run.start] for run in runs)
        return replacing, sum(run.end - run.start for run in runs)

    def _drawn(self, styles: Sequence[Styled]) -> Iterator[tuple[int, int]]:
        """Runs of a style, less the spaces at their ends, which nobody can see to be marked or not."""
        merged: list[list[int]] = []
        for styled in styles:
            if merged and merged[-1][1] == styled.start:
                merged[-1][1] = styled.end
            else:
                merged.append([styled.start, styled.end])
        for start, end in merged:
            words = self.body.text[start:end]
            if words.strip():
                yield end - len(words.lstrip()), start + len(words.rstrip())


def _doubled(pairs: Sequence[tuple[int, int]]) -> set[tuple[int, int]]:
    """Both pairs of each "[[words]]"."""
    outer = set(pairs) & {(first - 1, last + 1) for first, last in pairs}
    return outer | {(first + 1, last - 1) for first, last in outer}


def _shows(style: Style, wanted: Style) -> bool:
    return wanted in (style | Style.UNDERLINE if style & _UNDERLINED else style)


def styles_in(body: Body, start: int, end: int) -> Sequence[Styled]:
    first = bisect_left(body.styles, start + 1, key=lambda styled: styled.end)
    return body.styles[first : bisect_left(body.styles, end, key=lambda styled: styled.start)]
