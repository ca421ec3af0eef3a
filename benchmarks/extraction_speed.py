"""Time the whole extraction of real text and XML against eyecite's search for citations alone."""

import gc
import logging
import os
import sys
from pathlib import Path
from time import process_time

import eyecite

from benchmarks.accuracy.answers import TUNING, load_side
from ruleline_core.document import Hints
from ruleline_extractor.pipeline import extract

TARGET = 3
_SPECIMENS = Path(__file__).parent.parent / "filings"


def main() -> None:
    corpus = Path(os.environ.get("RULELINE_CORPUS", "../shared/corpus"))
    if not corpus.is_dir():
        sys.exit(f"no corpus at {corpus}; set RULELINE_CORPUS")
    logging.getLogger("eyecite").setLevel(logging.ERROR)
    # Both start up on the specimens, so that neither has seen a document when it is timed on it.
    for path in sorted(_SPECIMENS.glob("SR-*")):
        eyecite.get_citations(extract(path.read_bytes(), Hints(path.name))[0].body.text)
    gc.freeze()
    ours = theirs = size = 0.0
    files = sorted({corpus / answers.file for answers in load_side(TUNING)})
    for path in files:
        data = path.read_bytes()
        started = process_time()
        documents = extract(data, Hints(path.name))
        between = process_time()
        for document in documents:
            eyecite.get_citations(document.body.text)
            size += len(document.body.text) / 1e6
        ours, theirs = ours + between - started, theirs + process_time() - between
    print(f"{len(files)} files, {size:.2f} million characters, CPU time")
    print(f"ruleline  {ours:7.3f} s  {size / ours:6.2f} M characters/s")
    print(f"eyecite   {theirs:7.3f} s  {size / theirs:6.2f} M characters/s")
    print(f"ratio     {theirs / ours:7.1f}    (target {TARGET})")


if __name__ == "__main__":
    main()
