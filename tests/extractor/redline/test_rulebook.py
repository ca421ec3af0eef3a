import pytest

from ruleline_core.document import Hints
from ruleline_core.errors import Refused

from .bodies import parse, texts, warnings


def rulebook(*paragraphs, name="rules.txt"):
    return parse(*paragraphs, hints=Hints(name, rulebook="EXAMPLE"))


def test_rulebook_text_has_no_marks_and_amends_nothing():
    document = rulebook("7100.Orders", "(a) <u>Bids</u> are [a + b].")
    assert texts(document, "new") == texts(document, "old") == {"7100": None, "7100(a)": "Bids are [a + b]."}
    assert (document.amendments, document.warnings) == ((), ())


def test_histories_and_page_furniture_are_left_out():
    document = rulebook(
        "Rule 1. Orders",
        "Bids rest.",
        "Adopted May 1, 2010 (SR-EXAMPLE-2010-001).",
        "June 3, 2011; July 9, 2012.",
        "Supplementary Material:",
        ".01 Offers rest.",
        "[Amended: May 2, 2012]",
        "Rule 2. Quotes",
        "Quotes are firm.",
        "‹",
        "3000. OTHER RULES",
        "Disclaimer: this page is no advice.",
    )
    assert texts(document, "new") == {"1": "Bids rest.", "1.01": "Offers rest.", "2": "Quotes are firm."}


@pytest.mark.parametrize(("name", "number"), [("2360.md", "2360"), ("rule_6.53C_2020-01-02.txt", "6.53C")])
def test_text_with_no_heading_takes_its_number_from_the_files_name(name, number):
    document = rulebook("(a) Bids rest.", name=name)
    assert list(texts(document, "new")) == [number, f"{number}(a)"]
    assert "taken from the file's name" in warnings(document)


def test_text_with_no_number_anywhere_is_refused():
    with pytest.raises(Refused, match="no rule found"):
        rulebook("(a) Bids rest.")
