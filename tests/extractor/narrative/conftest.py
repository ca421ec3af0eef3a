import pytest

from ruleline_core.document import Hints
from ruleline_extractor.pipeline import extract

RELEASE = """SECURITIES AND EXCHANGE COMMISSION
(Release No. 34-00099; File No. SR-EXAMPLE-2024-001)

March 4, 2024

Self-Regulatory Organizations; Example Options Exchange, Inc.; {title}

Pursuant to Section 19(b)(1) of the Securities Exchange Act of 1934, notice is hereby given that on \
March 1, 2024, Example Options Exchange, Inc. (the "Exchange") filed with the Securities and Exchange \
Commission the proposed rule change described below.

II. Self-Regulatory Organization's Statement of the Purpose of, and Statutory Basis for, the Change

1. Purpose

{purpose}

2. Statutory Basis

{basis}

For the Commission, by the Division of Trading and Markets, pursuant to delegated authority.

{notes}
"""


@pytest.fixture(scope="session")
def filing():
    """The document that a notice with this Purpose section gives."""

    def parse(purpose, *notes, basis="It is fair.", title="Notice of Filing of a Proposed Rule Change"):
        footnotes = "\n\n".join(f"<sup>{n}</sup> {note}" for n, note in enumerate(notes, 1))
        text = RELEASE.format(title=title, purpose=purpose, basis=basis, notes=footnotes)
        [document] = extract(text.encode(), Hints("notice.md"))
        return document

    return parse


@pytest.fixture(scope="session")
def reference(corpus):
    """One of the reference filings, by the name of its file and, if that differs, its file number."""
    read = {}

    def parse(name, number=None):
        if name not in read:
            read[name] = extract((corpus / "filings" / f"{name}.txt").read_bytes(), Hints(name))
        return next(document for document in read[name] if (number or name) in document.file_numbers)

    return parse
