import pytest

from ruleline_core.document import Hints
from ruleline_extractor.readers import read
from ruleline_extractor.structure import split

RELEASE = """SECURITIES AND EXCHANGE COMMISSION

[Release No. 34-00001; File No. SR-EXAMPLE-2020-002]

Self-Regulatory Organizations; Example Options Exchange; {action} a Proposed Rule Change on Order Sizes

March 9, 2020.

{opening}

II. Self-Regulatory Organization's Statement of the Purpose of the Proposed Rule Change

{purpose}

III. Date of Effectiveness of the Proposed Rule Change

{timing}

For the Commission, by the Division of Trading and Markets.

{after}
"""


@pytest.fixture
def documents():
    def documents(source, **hints):
        data = source.encode() if isinstance(source, str) else source.read_bytes()
        return split(read(data), Hints(**{"name": "file", **hints}))

    return documents


@pytest.fixture
def release_text():
    def release_text(**pieces):
        usual = {
            "action": "Notice of Filing and Immediate Effectiveness of",
            "opening": "On March 2, 2020, Example Options Exchange filed this proposal.",
            "purpose": "The limits are too low.",
            "timing": "It has become effective under Section 19(b)(3)(A) and Rule 19b-4(f)(6).",
            "after": "",
        }
        return RELEASE.format(**usual | pieces)

    return release_text


@pytest.fixture
def release(documents, release_text):
    return lambda **pieces: documents(release_text(**pieces))[0]
