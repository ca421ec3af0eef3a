from datetime import date

import pytest

from ruleline_core.body import Part
from ruleline_core.document import Kind, Route
from ruleline_core.errors import Refused
from ruleline_extractor.structure.header import kind_of

RULE = "Rule 5.1. Orders\n\n(a) The limit is [90]<u>500</u> lots.\n"
LEGEND = "(additions are underlined; deletions are [bracketed])\n\n"


def part_of(document, words):
    return document.body.paragraph_at(document.body.text.index(words)).part


@pytest.mark.parametrize(
    ("action", "kind"),
    [
        ("Notice of Filing of a Proposed Rule Change, as Modified by Amendment No. 1", "notice"),
        (
            "Notice of Filing of a Change on the Suspension of Trading and Withdrawal of Quotes",
            "notice",
        ),
        ("Notice of Filing of Amendment No. 3 to the Example Plan", "notice"),
        ("Notice of Filing of Partial Amendment No. 2 to a Proposed Rule Change", "amendment"),
        (
            "Notice of Filing of Amendment No. 1 and Order Granting Accelerated Approval of a Change",
            "approval",
        ),
        (
            "Notice of Designation of Longer Period on Proceedings To Approve or Disapprove a Change",
            "extension",
        ),
        (
            "Order Instituting Proceedings To Determine Whether To Approve or Disapprove a Change",
            "proceedings",
        ),
        ("Suspension of and Order Instituting Proceedings on a Change", "suspension"),
        ("Order Setting Aside Action by Delegated Authority and Disapproving a Change", "disapproval"),
        ("Order Granting Petition for Review of an Order Approving a Proposed Rule Change", "other"),
        ("Order Scheduling Filing of Statements on Review of an Order Disapproving a Change", "other"),
    ],
)
def test_a_title_gives_the_later_of_its_actions(action, kind):
    assert kind_of(f"Self-Regulatory Organizations; Example Options Exchange; {action}") == kind


@pytest.mark.parametrize(
    ("line", "numbers", "sro"),
    [
        ("(Release No. 34–00001; SR–LCH SA–2020–003)", ["SR-LCH SA-2020-003"], "LCHSA"),
        (
            "[Release No. 34-00001; File Nos. SR-DTC-98-7, SR-NSCC-98-4]",
            ["SR-DTC-98-7", "SR-NSCC-98-4"],
            "DTC",
        ),
        ("[Release No. 34-00001; File No. SR-NEWX-2020-01]", ["SR-NEWX-2020-01"], "NEWX"),
        ("Release No. 34-00001; File No. SR-BOX-2020-01", ["SR-BOX-2020-01"], "BOX"),
    ],
)
def test_the_release_line_has_many_forms(documents, release_text, line, numbers, sro):
    (found,) = documents(release_text().replace("[Release No. 34-00001; File No. SR-EXAMPLE-2020-002]", line))
    assert (found.release, list(found.file_numbers), found.sro) == ("34-00001", numbers, sro)


def test_a_header_run_into_one_paragraph_is_read(documents, release_text):
    (found,) = documents(release_text().replace("\n\n", " ", 3))
    assert (found.release, found.dated) == ("34-00001", date(2020, 3, 9))
    assert found.title.startswith("Self-Regulatory")
    assert found.title.endswith("on Order Sizes")


def test_releases_one_after_another_are_parted_and_keep_their_own_notes(documents, release_text):
    first = release_text(purpose="Too low.<sup>1</sup>")
    second = release_text(purpose="Too high.<sup>1</sup>\n\n<sup>1</sup> First.\n\n<sup>1</sup> Second.")
    found = documents(first + second.replace("2020-002", "2020-003"))
    assert [(d.file_numbers[0][-3:], [note.text for note in d.footnotes]) for d in found] == [
        ("002", ["First."]),
        ("003", ["Second."]),
    ]
    assert all(d.body.text.startswith("SECURITIES") for d in found)


@pytest.mark.parametrize("closing", ["", "[FR Doc. 2020-00001 Filed 3-12-20; 8:45 am]\n\n"])
def test_an_exhibit_after_the_signature_is_an_exhibit(release, closing):
    document = release(after=f"{closing}EXHIBIT A\n\n{LEGEND}{RULE}")
    assert [part_of(document, words) for words in ("too low", "The limit is")] == [Part.PURPOSE, Part.EXHIBIT]


@pytest.mark.parametrize(
    ("opening", "hints"),
    [
        ("SR-EXAMPLE-2020-002 Page 30 of 35\n\nEXHIBIT 5\n\n", {}),
        ("EXHIBIT 5\n\nFile No. SR–EXAMPLE–2020–002\n\n", {}),
        ("Exhibit 5 to SR-EXAMPLE-2020-002\n\n", {}),
        ("SR-EXAMPLE-2020-002\n\n", {}),
        ("", {"filing": "sr-example-2020-002"}),
    ],
)
def test_a_bare_exhibit_joins_its_filing(documents, opening, hints):
    (found,) = documents(opening + LEGEND + RULE, **hints)
    assert (found.kind, found.sro, found.file_numbers) == (Kind.OTHER, "EXAMPLE", ("SR-EXAMPLE-2020-002",))
    assert (found.warnings, part_of(found, "The limit is")) == ((), Part.EXHIBIT)


def test_a_redline_with_no_file_number_is_kept_with_a_warning(documents):
    (found,) = documents(
        f"{LEGEND}Rules of Example Options Exchange\n\n{RULE}\nAmended by SR-EXAMPLE-2011-009."
    )
    assert (found.sro, found.file_numbers) == ("EXAMPLE", ())
    assert "no file number" in found.warnings[0].message


def test_a_whole_form_is_one_document(documents, release_text):
    draft = release_text().replace("34-00001", "34-").replace("March 9, 2020.", "[Date]")
    (found,) = documents(
        "Form 19b-4\n\nDate 03/02/2020\n\nExhibit 1 - Notice\n\nExhibit 5 - Rule Text\n\n"
        "1. Text of the Proposed Rule Change\n\nThe Exchange proposes a higher limit.\n\n"
        "3. Self-Regulatory Organization's Statement of the Purpose of the Proposed Rule Change\n\n"
        "The Exchange will implement the change on April 6, 2020.\n\n"
        "7. Basis for Summary Effectiveness\n\nThe change is filed under Rule 19b-4(f)(6).\n\n"
        f"11. Exhibits\n\nExhibit 5. Rule text.\n\nEXHIBIT 1\n\n{draft}EXHIBIT 5\n\n{LEGEND}{RULE}"
    )
    assert (found.kind, found.route, found.release) == (Kind.IMMEDIATELY_EFFECTIVE, Route.DELAYED, None)
    assert (found.file_numbers, found.filed) == (("SR-EXAMPLE-2020-002",), date(2020, 3, 2))
    parts = [part_of(found, words) for words in ("a higher", "April 6", "too low", "The limit is")]
    assert parts == [Part.TERMS, Part.PURPOSE, Part.EXHIBIT, Part.EXHIBIT]


def test_rulebook_text_is_one_document_of_its_day(documents):
    (found,) = documents(RULE, rulebook="nysemkt", as_of=date(2020, 1, 2))
    assert (found.kind, found.sro, found.dated) == (Kind.RULEBOOK, "NYSEAMER", date(2020, 1, 2))


def test_hints_fill_in_what_the_file_does_not_print(documents, release_text):
    (found,) = documents(release_text(), published=date(2020, 3, 13), register="85 FR 1")
    assert (found.published, found.register) == (date(2020, 3, 13), "85 FR 1")


def test_an_exchange_notice_has_its_reference_and_days(documents):
    (found,) = documents(
        "Example Options Exchange Regulatory Circular RG20-014\n\nDate: March 9, 2020\n\n"
        "Beginning Monday, April 6, 2020, the limit in Rule 5.1 is 500 lots."
    )
    assert (found.kind, found.sro, found.reference) == (Kind.EXCHANGE_NOTICE, "EXAMPLE", "RG20-014")
    assert (found.dated, found.milestones[0].day) == (date(2020, 3, 9), date(2020, 4, 6))


@pytest.mark.parametrize(
    "text",
    [
        "Two eggs, a cup of flour and a pinch of salt.",
        "Our desk trades on Cboe and has read SR-CBOE-2018-066.",
        "SECURITIES AND EXCHANGE COMMISSION\n\n[Release No. 34-00002; File No. S7-01-20]\n\nA Meeting",
    ],
)
def test_an_unrelated_file_is_refused(documents, text):
    with pytest.raises(Refused, match="no SRO filing"):
        documents(text)
