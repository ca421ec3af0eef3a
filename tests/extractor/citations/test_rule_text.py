import pytest

from ruleline_core.document import Hints
from ruleline_extractor.citations import with_citations
from ruleline_extractor.citations.definitions import defined_terms
from ruleline_extractor.readers import read
from ruleline_extractor.redline import with_rule_text
from ruleline_extractor.structure import split

RULE = """Rule 4311. Lending of Pencils

(a) Members may lend pencils.

(b) Each loan is recorded.

(1) The record names the borrower.

(A) It is kept for a year.

(B) {}

(2) The record names the pencil.

(c) Loans end at noon.

Supplementary Material:

.01 Crayons.

(a) A crayon is no pencil.

(b) {}
"""

FILING = """SECURITIES AND EXCHANGE COMMISSION
(Release No. 34-00009; File No. SR-C2-2020-009)

May 4, 2020

Self-Regulatory Organizations; Cboe C2 Exchange, Inc.; Notice of Filing of a Proposed Rule Change on Pencils

I. Self-Regulatory Organization's Statement of the Terms of Substance of the Proposed Rule Change

(additions are <u>underlined</u>; deletions are [bracketed])

* * * * *

Rule 7.1. Pencils

(a) Pencils are lent under Rule 7.[2]<u>3</u> and paragraph (b) below.

(b) Loans end at noon.

* * * * *

II. Self-Regulatory Organization's Statement of the Purpose of, and Statutory Basis for, the Proposed Change

The Exchange corrects a reference in Rule 7.1(a).
"""


def cited(data, hints):
    return [with_citations(with_rule_text(document, hints)) for document in split(read(data), hints)]


def targets_within(address, text):
    (document,) = cited(text.encode(), Hints("rule.txt", rulebook="FINRA"))
    return [
        c.target and c.target.removeprefix("FINRA ") for c, at in document.all_citations() if at == address
    ]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("See paragraph (c) below.", ["4311(c)"]),
        ("See subparagraph (A) above and subparagraph (2) below.", ["4311(b)(1)(A)", "4311(b)(2)"]),
        ("See paragraphs (b)(1) and (2) of this Rule.", ["4311(b)(1)", "4311(b)(2)"]),
        ("This subparagraph (1) and this Rule bind all, as this paragraph does.", ["4311(b)(1)", "4311"]),
        ("See Supplementary Material .01(a).", ["4311.01(a)"]),
        ("See (b)(2) below.", ["4311(b)(2)"]),
        ("See paragraph (f).", ["4311(f)"]),
        ("See Rule 4312 and paragraph (b) thereof.", ["4312", "4312(b)"]),
        ("See paragraph (b) of the Loan Agreement.", [None]),
        (
            "See paragraphs (a)(1) and (2), inclusive, of SEA Rule 17a-3.",
            ["17 CFR 240.17a-3(a)(1)", "17 CFR 240.17a-3(a)(2)"],
        ),
        ("See Section 11A of the Act and Rule 608 thereunder.", ["Exchange Act 11A", "17 CFR 242.608"]),
        ("It is either (i) red or (ii) blue, and clause (i) prevails.", []),
    ],
)
def test_a_relative_reference_is_resolved_from_its_provision(words, expected):
    assert targets_within("FINRA 4311(b)(1)(B)", RULE.format(words, "None.")) == expected


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("See paragraph (a) above.", ["4311.01(a)"]),
        ("See paragraph (a) of this Supplementary Material.", ["4311.01(a)"]),
        ("See paragraph (a) of this Rule.", ["4311(a)"]),
        ("See paragraph (a) of the Rule.", ["4311(a)"]),
        ("See paragraph (c).", ["4311(c)"]),
    ],
)
def test_in_a_sub_rule_the_outline_picks_between_readings(words, expected):
    assert targets_within("FINRA 4311.01(b)", RULE.format("None.", words)) == expected


def test_each_side_of_a_redline_has_its_own_citations():
    (document,) = cited(FILING.encode(), Hints("filing.md"))
    provision = next(p for p in document.provisions if p.new.address == "C2 7.1(a)")
    assert [c.target for c in provision.old.citations] == ["C2 7.2", "C2 7.1(b)"]
    assert [c.target for c in provision.new.citations] == ["C2 7.3", "C2 7.1(b)"]
    kept = provision.new.citations[1]
    assert provision.new.text[slice(*kept.at)] == "paragraph (b) below"
    assert document.body.text[kept.span.start : kept.span.end] == "paragraph (b) below"
    assert [c.target for c in document.citations] == ["C2 7.1(a)"]


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ('The term "pencil" shall mean a writing tool.', ("pencil",)),
        ('"Lender" or "Owner," when used of a pencil, means its holder.', ("Lender", "Owner")),
        ('A "Loan Order" is an order to lend.', ("Loan Order",)),
        ("Lending Day means a day on which the floor is open.", ("Lending Day",)),
        ('A record of loans (the "Ledger") is kept by the market ("Exchange").', ("Ledger",)),
        ('This means that an order marked "late" waits.', ()),
    ],
)
def test_the_terms_that_a_provision_defines(text, terms):
    assert defined_terms(text) == terms


def test_references_to_a_finra_rules_own_paragraphs_resolve(corpus):
    found = []
    for path in sorted((corpus / "finra-rules").glob("*.md")):
        (document,) = cited(path.read_bytes(), Hints(path.name, rulebook="FINRA"))
        printed = {provision.new.address for provision in document.provisions}
        own = (c for c, at in document.all_citations() if at and c.relative and c.text.lower() != "this rule")
        found += [citation.target in printed for citation in own]
    assert len(found) > 300
    assert sum(found) / len(found) >= 0.97
