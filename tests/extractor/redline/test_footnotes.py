from ruleline_core.document import Hints
from ruleline_extractor.readers import read
from ruleline_extractor.redline import View, view, with_rule_text
from ruleline_extractor.structure import split, whole_body

from .bodies import LEGEND, changes, texts

EXHIBIT = f"""SR-EXAMPLE-2024-001

EXHIBIT 5

{LEGEND}

Fees Schedule

Members pay a fee<sup>1</sup> for each <u>round</u> lot.<sup>2</sup>

<sup>1</sup> It is due [monthly]<u>weekly</u>.

<sup>2</sup> A lot has ten contracts.
""".encode()


def test_the_footnotes_at_the_foot_of_a_fee_schedule_are_its_provisions():
    hints = Hints("exhibit")
    document = with_rule_text(*split(read(EXHIBIT), hints), hints)
    assert changes(document) == ["amend Fees Schedule", "amend Fees Schedule, Footnote 1"]
    assert texts(document, "new")["Fees Schedule, Footnote 2"] == "A lot has ten contracts."


def test_a_view_of_an_exhibit_reads_the_marks_in_its_footnotes():
    assert view(whole_body(read(EXHIBIT)), View.AFTER).endswith("due weekly.\n\nA lot has ten contracts.")
