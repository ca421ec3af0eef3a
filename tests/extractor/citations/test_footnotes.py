import pytest

from ruleline_core.body import Body, Span
from ruleline_core.document import Document, Footnote, Kind
from ruleline_extractor.citations import with_citations

RELEASE = "See Exchange Act Release No. 70001 (May 1, 2013), 78 FR 26000 (May 7, 2013) (SR-C2-2013-001)"
LATER_RELEASE = "Release No. 70002 (June 3, 2013), 78 FR 34000 (June 7, 2013)"


def filing(prose, *notes, **header):
    """A filing whose footnote marks stand at each ^ in the prose; further notes have lost theirs."""
    marks = [index - prose[:index].count("^") for index, character in enumerate(prose) if character == "^"]
    text, footnotes = prose.replace("^", ""), []
    for index, note in enumerate(notes):
        span = Span(len(text) + 2, len(text) + 2 + len(note))
        footnotes.append(Footnote(str(index + 1), note, span, marks[index] if index < len(marks) else None))
        text += f"\n\n{note}"
    return with_citations(Document(Kind.NOTICE, Body(text), "C2", footnotes=tuple(footnotes), **header))


def last_note_targets(document):
    return [c.target for c in document.citations if document.footnotes[-1].span.covers(c.span.start)]


@pytest.mark.parametrize(
    ("notes", "expected"),
    [
        (["15 U.S.C. 78f(b)(5).", "Id."], ["15 U.S.C. 78f(b)(5)"]),
        (["See Cboe Rule 7.1.", "Id.", "See id."], ["CBOE 7.1"]),
        ([f"{RELEASE} (amending Rule 7.1).", "Id. at 26003."], ["Release 34-70001"]),
        ([f"{RELEASE}; {LATER_RELEASE}.", "Id. at 34002."], ["Release 34-70002"]),
        ([f"{RELEASE}; {LATER_RELEASE}.", "Id. at 4."], [None]),
        (["See Rule 7.1.", "Id. at 12."], [None]),
        (["See Rule 7.1.", "Id. at Rule 7.2."], ["C2 7.2"]),
        (["See Rule 7.1.", "The floor opens at nine.", "Id."], [None]),
        (["See Rule 7.1. See also the Fact Book.", "Id."], [None]),
        (["See Letter from a member (discussing Rule 7.1).", "Id."], [None]),
        (["One commenter thought that Rule 7.1 was too strict.", "Id."], [None]),
        (["Id."], [None]),
        (["See Rule 7.1; BZX Rule 7.2.", "None.", "See supra note 1."], ["C2 7.1", "CboeBZX 7.2"]),
        (["See Rule 7.1.", "See Rule 7.2.", "See notes 1 and 2, supra."], ["C2 7.1", "C2 7.2"]),
        ([f"{RELEASE}; {LATER_RELEASE} (“Order”).", "See Order, supra note 1."], ["Release 34-70002"]),
        ([f"{RELEASE}.", "See Notice, supra note 1, at 26001."], ["Release 34-70001"]),
        ([f"{RELEASE}.", "See Amendment No. 1, supra note 1."], [None]),
        ([f"{RELEASE}.", "See Member Letter, supra note 1."], []),
        (["See Rule 7.1.", "See supra note 1 [sic]."], [None]),
        (["See Rule 7.1.", "See supra note 9."], [None]),
    ],
)
def test_a_back_reference_is_resolved_only_where_its_authority_is_certain(notes, expected):
    assert last_note_targets(filing("Prose.", *notes)) == expected


def test_a_relative_reference_in_a_note_leans_on_the_text_at_its_mark():
    document = filing("Rule 7.1 is amended.^\n\nRule 7.2 is amended too.", "See proposed paragraph (c).")
    assert last_note_targets(document) == ["C2 7.1(c)"]


def test_a_lost_mark_stuck_to_a_number_is_taken_off_and_recorded():
    stuck = filing("Rule 7.14 applies.^ So Rule 7.142 bars it.", "A note.", "Another.").citations[1]
    assert (stuck.target, stuck.repair) == ("C2 7.14", 'read "7.142" as "7.14" and the mark of footnote 2')


@pytest.mark.parametrize(
    "prose",
    [
        "Rule 7.14 applies.^ So Rule 7.142 bars it.^",  # the note has its mark
        "Rule 7.15 applies.^ So Rule 7.142 bars it.",  # nothing shows that there is a Rule 7.14
        "Rule 7.14 applies. So Rule 7.142 bars it.^",  # note 2 cannot come before note 1
    ],
)
def test_a_number_that_may_be_whole_is_left_alone(prose):
    citation = filing(prose, "A note.", "Another.").citations[1]
    assert (citation.target, citation.repair) == ("C2 7.142", None)


def test_a_release_does_not_cite_itself():
    prose = "[Release No. 34-70009; File No. SR-C2-2013-009]\n\nIt follows SR-C2-2013-001."
    document = filing(prose, release="34-70009", file_numbers=("SR-C2-2013-009",))
    assert [citation.target for citation in document.citations] == ["SR-C2-2013-001"]


@pytest.mark.parametrize(
    ("note", "terms"),
    [
        ("The term “Floor Order” means an order on the floor. See Rule 7.1(a).", ["Floor Order"]),
        ("It covers a Floor Order, as defined in Rule 7.1(a).", ["Floor Order"]),
        ("Rule 7.1(a) defines “bid” or “offer.”", ["bid", "offer"]),
        ("See Rule 7.1(a) (definition of Floor Order).", ["Floor Order"]),
        ("“Bid” means one thing. “Offer” means another. See Rule 7.1(a).", []),
        ("A Floor Order may be cancelled. See Rule 7.1(a).", []),
    ],
)
def test_prose_that_says_where_a_term_is_defined(note, terms):
    found = filing("Prose.^", note).definitions
    assert [(d.term, d.address, d.quote.text) for d in found] == [(term, "C2 7.1(a)", note) for term in terms]


def test_id_needs_no_full_stop():
    assert last_note_targets(filing("Text.", "See Cboe Rule 7.1.", "Id")) == ["CBOE 7.1"]


def test_a_parenthesis_left_open_does_not_hide_the_next_release():
    note = (
        "See Exchange Act Release Nos. 70001 (May 1, 2013) (Order on Bids (Timers); and 70002 (June 3, 2013)."
    )
    assert last_note_targets(filing("Text.", note, "See supra note 1.")) == [
        "Release 34-70001",
        "Release 34-70002",
    ]
