"""Time the citation pass against eyecite, and check that it finds what eyecite and citeurl find."""

import argparse
import gc
import logging
import os
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from time import process_time
from typing import NamedTuple

import citeurl
import eyecite
from eyecite.models import FullCitation

from benchmarks.accuracy.answers import TUNING, load_side
from ruleline_core.body import Body
from ruleline_core.citation import Citation
from ruleline_core.document import Document, Hints
from ruleline_core.errors import Refused
from ruleline_extractor.citations import find_citations, with_citations
from ruleline_extractor.readers import read
from ruleline_extractor.redline import with_rule_text
from ruleline_extractor.structure import split

TARGET_RATIO = 10
_DEFAULT_CORPUS = Path(__file__).resolve().parents[2] / "shared" / "corpus"
_WARM_UP = "See Cboe Rule 1.1(a); 15 U.S.C. 78a; 17 CFR 240.0-1; 80 FR 1; 1 U.S. 1. Id."


class Rival(NamedTuple):
    """A full citation that another tool found."""

    tool: str
    start: int
    end: int


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.citation_speed", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="default: the accuracy benchmark's tuning side")
    corpus = Path(os.environ.get("RULELINE_CORPUS", _DEFAULT_CORPUS))
    paths = parser.parse_args(arguments).files or sorted({corpus / a.file for a in load_side(TUNING)})
    documents: list[Document] = []
    for path in paths:
        try:
            hints = Hints(path.name)
            documents += [with_rule_text(found, hints) for found in split(read(path.read_bytes()), hints)]
        except (OSError, Refused) as error:
            advice = "" if corpus.is_dir() else "; set RULELINE_CORPUS to the corpus's folder"
            print(f"{path}: {error}{advice}", file=sys.stderr)
            return 2
    logging.getLogger("eyecite").setLevel(logging.ERROR)
    _compare(documents)
    return 0


def _compare(documents: Sequence[Document]) -> None:
    """One pass each, turn about, so that neither gains from caches filled by the same document."""
    citator = citeurl.Citator()
    eyecite.get_citations(_WARM_UP)
    find_citations(Body(_WARM_UP), None)
    gc.freeze()  # or whichever tool sets off a collection pays for the tables that the imports built
    ours = theirs = 0.0
    count = 0
    found = {"eyecite": 0, "citeurl": 0}
    lacking: list[tuple[str, str]] = []
    for document in documents:
        text = document.body.text
        started = process_time()
        cited = with_citations(document)
        between = process_time()
        by_eyecite = eyecite.get_citations(text)
        ours, theirs = ours + between - started, theirs + process_time() - between
        citations = [citation for citation, _ in cited.all_citations()]
        count += len(citations)
        rivals = [Rival("eyecite", *c.span()) for c in by_eyecite if isinstance(c, FullCitation)]
        rivals += [Rival("citeurl", *c.span) for c in citator.list_cites(text) if not c.parent]
        for rival in rivals:
            found[rival.tool] += 1
        lacking += _lacking(text, rivals, citations)
    size = sum(len(document.body.text) for document in documents) / 1e6
    print(f"{len(documents)} documents, {size:.2f} million characters, CPU time")
    print(f"ruleline  {ours:7.3f} s  {size / ours:6.2f} M characters/s  {count} citations")
    print(f"eyecite   {theirs:7.3f} s  {size / theirs:6.2f} M characters/s")
    print(f"ratio     {theirs / ours:7.1f}    (target {TARGET_RATIO})")
    for tool, total in found.items():
        missed = [words for finder, words in lacking if finder == tool]
        print(f"{tool}: {total} full citations, of which ruleline has {total - len(missed)}")
        for words in missed:
            print(f"    lacking, or the other tool's mistake: {words!r}")


def _lacking(text: str, rivals: Sequence[Rival], citations: Sequence[Citation]) -> Iterator[tuple[str, str]]:
    """Those for which no resolved citation stands in the same place, with the same first two numbers."""
    for rival in rivals:
        words = text[rival.start : rival.end]
        numbers = re.findall(r"\d+", re.sub(r"(?<=\d),(?=\d{3})", "", words))[:2]
        overlapping = (c for c in citations if c.span.start < rival.end and rival.start < c.span.end)
        if not any(set(numbers) <= set(re.findall(r"\d+", c.target or "")) for c in overlapping):
            yield rival.tool, words


if __name__ == "__main__":
    sys.exit(main())
