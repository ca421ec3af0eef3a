"""Whether two showings of a provision can be the same text, and filling one's gaps from the other."""

import re
from dataclasses import replace

from rapidfuzz import fuzz

from ruleline_core.citation import Citation
from ruleline_core.provision import GAP, Evidence
from ruleline_graph.tree import Text

_TYPOGRAPHY = re.compile(r"[^\w$%.]|\.(?!\d)")
_NEARLY = 90  # of 100: what a scan or a lost letter leaves of a text


def bare(words: str | None) -> str:
    """Without what converters and publishers change: spacing, case, dashes and other punctuation."""
    return _TYPOGRAPHY.sub("", (words or "").casefold())


def agree(first: Text, second: Text) -> bool:
    if first.words == second.words or bare(first.words) == bare(second.words):
        return True
    return _could_show(first, second) or _could_show(second, first)


def _could_show(partial: Text, whole: Text) -> bool:
    """Whether a damaged showing could have been made of the whole text."""
    if partial.evidence is not Evidence.PARTIAL or partial.doubted:
        return False
    shown, true = partial.words or "", bare(whole.words)
    if partial.marks_lost:
        # Unmarked additions only insert characters, and each deletion was there.
        letters = iter(bare(shown))
        return _in_order(partial.deleted, true) and (GAP in shown or all(c in letters for c in true))
    if GAP in shown:
        return _in_order(tuple(shown.split(GAP)), true)
    return fuzz.ratio(bare(shown), true) >= _NEARLY


def _in_order(pieces: tuple[str, ...], text: str) -> bool:
    position = 0
    for piece in map(bare, pieces):
        position = text.find(piece, position)
        if position < 0:
            return False
        position += len(piece)
    return True


def with_gaps_filled(new: Text, old_words: str | None, known: Text) -> Text:
    """The new text with each elision replaced by the known lines that it stands for, if they are certain."""
    lines = (new.words or "").split("\n")
    if GAP not in lines or known.evidence is not Evidence.EXACT or not known.words or not known.source:
        return new
    gaps = _elided(old_words or "", known.words.split("\n"))
    if gaps is None or len(gaps) != lines.count(GAP):
        return new
    pieces: list[tuple[Text, int]] = []
    remaining = iter(gaps)
    for number, line in enumerate(lines):
        pieces += [(known, n) for n in next(remaining)] if line == GAP else [(new, number)]
    layout = {text: _lines(text) for text in (new, known)}
    filled: list[str] = []
    citations: list[Citation] = []
    cited_in = {}
    position = 0
    for text, number in pieces:
        start, line = layout[text][number]
        for citation in text.citations:
            if citation.at and start <= citation.at[0] < start + len(line):
                shift = position - start
                citations.append(replace(citation, at=(citation.at[0] + shift, citation.at[1] + shift)))
                if text is known:
                    cited_in[citation.span] = (known.cited_in or {}).get(citation.span, known.source.document)
        filled.append(line)
        position += len(line) + 1
    return replace(
        new,
        words="\n".join(filled),
        evidence=Evidence.EXACT,
        citations=tuple(citations),
        cited_in=cited_in,
        defines=tuple(dict.fromkeys((*known.defines, *new.defines))),
        notes=(f"What the filing leaves out is carried forward from {known.source.document}.",),
    )


def _lines(text: Text) -> list[tuple[int, str]]:
    return [(found.start(), found[0]) for found in re.finditer(r"(?m)^.*$", text.words or "")]


def _elided(shown: str, known: list[str]) -> list[range] | None:
    """The known lines behind each gap of the old text, or None if they do not fit in exactly one way."""
    lines = [bare(line) for line in known]
    runs: list[list[str]] = [[]]
    for line in shown.split("\n"):
        if line == GAP:
            runs.append([])
        else:
            runs[-1].append(bare(line))
    first, last = runs[0], runs[-1]
    limit = len(lines) - len(last)
    if len(runs) < 2 or lines[: len(first)] != first or lines[limit:] != last or limit < len(first):
        return None
    gaps, position = [], len(first)
    for run in runs[1:-1]:
        starts = [n for n in range(position, limit - len(run) + 1) if lines[n : n + len(run)] == run]
        if len(starts) != 1:
            return None
        gaps.append(range(position, starts[0]))
        position = starts[0] + len(run)
    return [*gaps, range(position, limit)]
