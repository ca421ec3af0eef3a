"""Run the extractor on the labelled documents and print its precision and recall."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmarks.accuracy import report
from benchmarks.accuracy.answers import SIDES, TUNING, Answers, load_side
from benchmarks.accuracy.scoring import Score, score
from ruleline_core.document import Document, Hints
from ruleline_core.errors import Refused

Extract = Callable[[bytes, Hints], list[Document]]

_DEFAULT_CORPUS = Path(__file__).resolve().parents[3] / "shared" / "corpus"


def main(extract: Extract, arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.accuracy", description=__doc__)
    parser.add_argument("--side", choices=SIDES, help="score one side (default: both)")
    parser.add_argument("--errors", action="store_true", help="list the tuning side's misses and false hits")
    options = parser.parse_args(arguments)
    corpus = Path(os.environ.get("RULELINE_CORPUS", _DEFAULT_CORPUS))
    sides = {side: load_side(side) for side in SIDES if options.side in (None, side)}
    paths = (corpus / answers.file for labelled in sides.values() for answers in labelled)
    if absent := next((path for path in paths if not path.is_file()), None):
        print(f"{absent} is missing; set RULELINE_CORPUS to the corpus's folder", file=sys.stderr)
        return 2
    for side, labelled in sides.items():
        scores = [_score_file(corpus / answers.file, answers, extract) for answers in labelled]
        if options.errors and side == TUNING:
            print(*report.errors(scores), sep="\n", end="\n\n")
        print(*report.table(side, scores), sep="\n", end="\n\n")
    return 0


def _score_file(path: Path, answers: Answers, extract: Extract) -> Score:
    try:
        documents = extract(path.read_bytes(), Hints(path.name))
    except Refused as refusal:
        print(f"{path.name} was refused, so its labels are misses: {refusal}", file=sys.stderr)
        documents = []
    return score(answers, documents)


if __name__ == "__main__":
    from ruleline_extractor import pipeline

    sys.exit(main(pipeline.extract))
