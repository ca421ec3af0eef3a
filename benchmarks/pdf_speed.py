"""Time the whole extraction of a 60-page Register order against pdfplumber's text extraction alone.

Run as `python -m benchmarks.pdf_speed`. Each side runs in a process of its own, so that it pays for its
own imports, and is measured in CPU time, so that neither more cores nor a busy machine change the ratio.
"""

import os
import resource
import subprocess
import sys
from pathlib import Path

DOCUMENT = "pdf/88-FR-62628-order.pdf"
TARGET = 4

PDFPLUMBER = """
import pdfplumber
with pdfplumber.open(path) as file:
    for page in file.pages:
        page.extract_text()
        page.close()
"""
READER = """
from ruleline_extractor.readers.pdf import read_pdf
list(read_pdf(path.read_bytes()).blocks)
"""
EXTRACTION = """
from ruleline_core.document import Hints
from ruleline_extractor.pipeline import extract
extract(path.read_bytes(), Hints(path.name))
"""


def cpu_seconds(program: str, path: Path) -> float:
    preamble = "import pathlib, sys\npath = pathlib.Path(sys.argv[1])"
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, "-c", preamble + program, path], check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    path = Path(os.environ.get("RULELINE_CORPUS", "../shared/corpus")) / DOCUMENT
    if not path.is_file():
        sys.exit(f"no file at {path}; set RULELINE_CORPUS")
    baseline = cpu_seconds(PDFPLUMBER, path)
    print(f"{'pdfplumber extract_text':<26}{baseline:6.2f} s")
    for name, program in (("Ruleline PDF reader", READER), ("Ruleline whole extraction", EXTRACTION)):
        seconds = cpu_seconds(program, path)
        print(f"{name:<26}{seconds:6.2f} s  {baseline / seconds:5.1f} times as fast")
    print(f"The target for the whole extraction is {TARGET} times.")


if __name__ == "__main__":
    main()
