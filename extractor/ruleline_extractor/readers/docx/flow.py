"""From text that flows to blocks: spaces, line breaks and typed footnotes, alike in Word and in HTML."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from ruleline_core.body import Role, Style
from ruleline_core.registry import find_file_numbers
from ruleline_extractor.readers.spacing import tidy
from ruleline_extractor.reading import Block, Run

TRACKED = Style.INSERTED | Style.DELETED
LINE_BREAK = "\n"  # the text of a run that stands for a manual break, until `paragraphs` has seen it

MARKER = r"""(?:
      \( [A-Za-z0-9]{1,6} \)                        # (a), (iv), (12)
    | (?: \d{1,3} | [A-Za-z] | [ivx]{2,5} | [IVX]{2,5} ) [.)] (?![\w.])  # 1.  a)  IV.
    | \.\d\d (?!\d)                                 # .03
    | [•·▪◦]
)"""
_OPENS_WITH_MARKER = re.compile(rf"\[*{MARKER}", re.VERBOSE)
_PAGE_NUMBER = re.compile(r"\bPage ?\d*(?: ?of ?\d*)?|\b\d+ of \d+\b|^\d+ |(?<=\d) \d+$", re.IGNORECASE)
_FULL_LINE = 50  # characters; a shorter line was ended on purpose


def text_of(runs: Iterable[Run]) -> str:
    return "".join(run.text for run in runs)


def opens_with_marker(text: str) -> bool:
    return _OPENS_WITH_MARKER.match(text.lstrip()) is not None


def spaced(runs: Iterable[Run]) -> tuple[Run, ...]:
    """Fold white space and join runs of one style.

    Of two spaces that touch, the less marked stays, so that words remain apart in the old and the new text.
    """
    kept: list[Run] = []
    for run in _lowered_spaces(runs):
        (padded,) = tidy([(f"<{run.text}>", run.style, None)])  # padded, since `tidy` strips the ends
        text = padded.text[1:-1]
        if text.startswith(" ") and kept and (last := kept[-1]).text.endswith(" "):
            if last.style in run.style:
                text = text[1:]
            elif run.style in last.style:
                kept[-1:] = [Run(last.text[:-1], last.style)] if len(last.text) > 1 else []
        if text:
            kept.append(Run(text, run.style))
    return tuple(Run(text_of(same), style) for style, same in groupby(kept, key=lambda run: run.style))


def _lowered_spaces(runs: Iterable[Run]) -> Iterator[Run]:
    """A space beside a footnote mark must outlive the mark."""
    for run in runs:
        if Style.SUPERSCRIPT in run.style:
            space = Run(" ", run.style & ~Style.SUPERSCRIPT)
            yield from [space] if run.text[:1].isspace() else []
            yield Run(run.text.strip(), run.style)
            yield from [space] if run.text[-1:].isspace() else []
        else:
            yield run


def trimmed(runs: Sequence[Run], *, start: bool = True, end: bool = True) -> tuple[Run, ...]:
    words = [index for index, run in enumerate(runs) if run.text.strip()]
    if not words:
        return ()
    kept = list(runs[words[0] if start else 0 : words[-1] + 1 if end else None])
    if start:
        kept[0] = Run(kept[0].text.lstrip(), kept[0].style)
    if end:
        kept[-1] = Run(kept[-1].text.rstrip(), kept[-1].style)
    return tuple(kept)


def without_start(runs: Sequence[Run], length: int) -> tuple[Run, ...]:
    """The runs less their first `length` characters."""
    kept = []
    for run in runs:
        if text := run.text[max(length, 0) :]:
            kept.append(Run(text, run.style))
        length -= len(run.text)
    return tuple(kept)


def paragraphs(block: Block) -> Iterator[Block]:
    """Cut a block at its manual line breaks, except where they only wrap a sentence or a heading."""
    lines: list[list[Run]] = [[]]
    breaks = []
    for run in block.runs:
        if run.text == LINE_BREAK:
            lines.append([])
            breaks.append(run.style)
        else:
            lines[-1].append(run)
    runs = list(lines[0])
    for above, below, style in zip(lines, lines[1:], breaks, strict=False):
        if _wraps(text_of(above).strip(), text_of(below).strip(), block.role):
            runs += [Run(" ", style), *below]
        else:
            yield replace(block, runs=spaced(runs), end=style & TRACKED)
            runs = list(below)
    yield replace(block, runs=spaced(runs))


def _wraps(above: str, below: str, role: Role) -> bool:
    if not above or not below or opens_with_marker(below):
        return False
    if role is Role.HEADING or below[0].islower():
        return True
    return len(above) >= _FULL_LINE and (above[-1].islower() or above[-1] == ",")


def as_note(blocks: Iterable[Block], number: str | None, *, is_typed: bool = True) -> list[Block]:
    """Make these blocks one footnote, less its number if that is typed: note 15 may open with "15 U.S.C."."""
    note: list[Block] = []
    for block in blocks:
        if block.rows:
            lines = [spaced(run for cell in row for run in (*cell, Run(" "))) for row in block.rows]
        else:
            lines = [block.runs]
        for runs in filter(None, map(trimmed, lines)):
            own = None if note else number
            if own and is_typed and (length := _repeated_number(runs, own)):
                runs = without_start(runs, length)
            note.append(Block(Role.FOOTNOTE, trimmed(runs), note=own))
    return note


def _repeated_number(runs: Sequence[Run], number: str) -> int:
    if runs[0].style & Style.SUPERSCRIPT and runs[0].text.strip("[](). ") == number:
        return len(runs[0].text)
    found = re.match(rf"\[{re.escape(number)}\]|{re.escape(number)}\.?(?:\s|$)", text_of(runs))
    return found.end() if found else 0


def file_number_heading(margin: Iterable[Block]) -> list[Block]:
    """A page header less its page number, if it names a filing. A bare exhibit may name it nowhere else."""
    lines = []
    for block in margin:
        for runs in (block.runs, *(cell for row in block.rows for cell in row)):
            line = text_of(spaced(run for run in runs if not run.style & Style.DELETED)).strip()
            if not line.isdigit():
                lines.append(_PAGE_NUMBER.sub("", line))
    text = " ".join(" ".join(lines).split())
    return [Block(Role.HEADING, (Run(text),))] if any(find_file_numbers(text)) else []


def finished(blocks: Iterable[Block]) -> list[Block]:
    """Drop empty paragraphs, trim the rest, and tell footnotes that were typed as plain paragraphs."""
    kept: list[Block] = []
    for block in blocks:
        if block.rows or block.note or block.text.strip():
            kept.append(block)
        elif kept:  # two breaks in a row are a tracked change only if both are the same one
            kept[-1] = replace(kept[-1], end=kept[-1].end & block.end)
    done: list[Block] = []
    waiting: set[str] = set()
    for block in kept:
        # Beside a tracked break a space is text: it parts two words once the break is gone.
        runs = trimmed(block.runs, start=not (done and done[-1].end), end=not block.end)
        block = replace(block, runs=runs)
        if block.role is Role.PARAGRAPH and len(runs) > 1 and (mark := _mark(runs[0])) in waiting:
            (block,) = as_note([block], mark)
        waiting.discard(block.note or "")
        cells = (cell for row in block.rows for cell in row)
        waiting.update(filter(None, (_mark(run) for each in (block.runs, *cells) for run in each)))
        done.append(block)
    return done


def _mark(run: Run) -> str:
    return run.text.strip() if run.style & Style.SUPERSCRIPT and run.text.strip().isdigit() else ""
