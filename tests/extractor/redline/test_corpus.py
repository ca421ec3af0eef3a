"""The rule text of real filings and rulebooks."""

import pytest

from ruleline_core.amendment import Op
from ruleline_core.document import Hints
from ruleline_core.provision import Evidence, tables
from ruleline_extractor.citations import with_citations
from ruleline_extractor.readers import read
from ruleline_extractor.redline import View, view, with_rule_text
from ruleline_extractor.structure import split, whole_body


def documents(path, rulebook=None):
    hints = Hints(path.name, rulebook)
    return [with_rule_text(document, hints) for document in split(read(path.read_bytes()), hints)]


def operations(document, rule):
    found = (change for change in document.amendments if change.target.number == rule)
    return {(c.op.value, "".join(c.target.path), c.moved_to and "".join(c.moved_to.path)) for c in found}


def new_wordings(document):
    return {p.new.address: p.new for p in document.provisions if p.new}


@pytest.fixture(scope="module")
def cboe(corpus):
    (document,) = documents(corpus / "filings" / "SR-CBOE-2018-066.txt")
    return document


@pytest.fixture(scope="module")
def plan(corpus):
    (document,) = (d for d in documents(corpus / "pdf" / "88-FR-17086-with-redline.pdf") if d.redlines)
    return document


@pytest.fixture(scope="module")
def finra(corpus):
    paths = sorted((corpus / "finra-rules").glob("*.md"))
    return {path.stem: with_citations(*documents(path, "FINRA")) for path in paths}


def test_the_reference_filing_amends_seven_rules(cboe):
    rules = {change.target.number for change in cboe.amendments}
    assert rules == {"6.42", "6.53C", "8.3", "8.13", "8.14", "8.15", "8.85"}


def test_the_increments_rule_is_relabelled(cboe):
    assert operations(cboe, "6.42") == {
        *(("amend", path, None) for path in ("", ".01", ".02")),
        *(("add", path, None) for path in ("(a)", ".03", ".04")),
        *(("delete", path, None) for path in ("(1)", "(2)", "(3)", ".03", ".04")),
        ("move", "(4)", "(b)"),
        ("move", "(4)(a)", "(b)(i)"),
        ("move", "(4)(b)", "(b)(ii)"),
    }


def test_no_bracket_and_nothing_of_the_form_is_left_in_the_new_text(cboe):
    text = " ".join(wording.text or "" for wording in new_wordings(cboe).values())
    assert not any(left in text for left in ("[", "]", "Not applicable"))
    assert list(new_wordings(cboe))[-1] == "CBOE 8.85.03"


def test_the_new_text_is_exact_except_where_the_source_is_not(cboe):
    found = new_wordings(cboe)
    inexact = {address for address, wording in found.items() if wording.text and wording.evidence != "exact"}
    assert inexact == {"CBOE 8.3(c)(i)", "CBOE 6.42(b)(i)"}
    assert all(any(address in warning.message for warning in cboe.warnings) for address in inexact)
    assert found["CBOE 6.42(b)(i)"].text.startswith("he ")


def test_only_wholly_deleted_old_text_is_certain(cboe):
    assert all(change.before_certain == (change.op is Op.DELETE) for change in cboe.amendments)
    assert operations(cboe, "8.14") == {("amend", ".01", None)}


def test_the_old_opening_paragraph_stays_with_the_rule(cboe):
    rule = cboe.provisions[0]
    assert (rule.old.text.split()[1], rule.old.evidence, rule.new.text) == ("Board", Evidence.PARTIAL, None)


def test_the_table_of_increments_has_six_classes(cboe):
    (rows,) = tables(new_wordings(cboe)["CBOE 6.42(a)"].text)
    assert len([row for row in rows[1:] if row[0]]) == 6


def test_notices_with_no_rule_text_have_no_redline(corpus):
    paths = [*(corpus / "filings").glob("*.txt"), *(corpus / "federal-register" / "notices").glob("*.xml")]
    marked = {path.name for path in paths for d in documents(path) if d.redlines or d.amendments}
    assert marked == {"SR-CBOE-2018-066.txt"}


def test_exhibit_a_amends_the_plan(plan):
    assert operations(plan, "Article I") == {
        ("add", ', "CAT Executing Broker"', None),
        ("delete", ', "Execution Venue"', None),
    }
    assert operations(plan, "Section 11.1") == {
        *(("amend", f"({letter})", None) for letter in "abcd"),
        *(("add", path, None) for path in ("(a)(i)", "(a)(ii)")),
    }
    assert operations(plan, "Section 11.2") == {("amend", "(b)", None), ("amend", "(c)", None)}
    recovery = operations(plan, "Section 11.3")
    assert {(op, path) for op, path, _ in recovery if op != "add"} == {
        ("amend", "(a)"),
        ("amend", "(b)"),
        ("delete", "(a)(i)"),
        ("delete", "(a)(ii)"),
    }
    assert {("add", "(a)(i)(A)(IV)", None), ("add", "(b)(iii)(B)(III)", None)} <= recovery
    assert operations(plan, "Appendix B") == {("add", "", None), ("add", "(a)", None)}
    assert {change.span.page for change in plan.amendments} == {38, 39, 40, 41}
    assert all(change.before_certain for change in plan.amendments)


def test_exhibit_b_is_kept_and_amends_nothing(plan):
    first, second = plan.redlines
    assert (second.heading, second.against_rule_in_force) == ("Exhibit B", False)
    assert all(first.span.covers(change.span.start) for change in plan.amendments)
    # Both exhibits arrive at the same proposal, from different starting points.
    assert [p.new.address for p in second.provisions if p.new] == list(new_wordings(plan))


def test_each_finra_rule_has_an_outline_with_no_repeated_address(finra):
    assert len(finra) == 20
    for number, document in finra.items():
        addresses = [provision.new.address for provision in document.provisions]
        assert len(addresses) == len(set(addresses))
        assert {address.rule for address in addresses} == {f"FINRA {number}"}
        text = " ".join(provision.new.text or "" for provision in document.provisions)
        assert not any(furniture in text for furniture in ("Amended by", "Selected Notice", "Disclaimer:"))
    assert "FINRA 4210(e)(2)(H)(ii)(a)(2)" in new_wordings(finra["4210"])
    assert [number for number, document in finra.items() if document.warnings] == ["2360"]


def test_references_to_a_rules_own_paragraphs_resolve(finra):
    resolved = [
        citation.target in new_wordings(document)
        for number, document in finra.items()
        for provision in document.provisions
        for citation in provision.new.citations
        if (citation.relative and citation.target is None)
        or (citation.address and citation.address.path and citation.address.rule == f"FINRA {number}")
    ]
    assert len(resolved) > 400
    assert sum(resolved) / len(resolved) >= 0.97


def test_a_view_of_a_whole_notice_reads_brackets_in_its_rule_text_alone(corpus):
    body = whole_body(read((corpus / "filings" / "SR-CBOE-2018-066.txt").read_bytes()))
    after = view(body, View.AFTER)
    assert (after.count("[sic]"), after.count("Board of Directors")) == (body.text.count("[sic]"), 0)


@pytest.mark.parametrize(("kind", "version"), [(View.AFTER, "Accepted"), (View.BEFORE, "Rejected")])
def test_views_of_tracked_changes_match_their_publishers(corpus, kind, version):
    settled = sorted((corpus / "redlines" / "docx").glob(f"*-{version}.docx"))
    assert len(settled) == 5
    for path in settled:
        tracked = path.with_name(path.name.replace(f"-{version}", ""))
        first, second = (view(whole_body(read(file.read_bytes())), kind) for file in (tracked, path))
        assert first == second != ""
