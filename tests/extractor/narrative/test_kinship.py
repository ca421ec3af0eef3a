import pytest

ADOPT = "The Exchange proposes to adopt Rule 5.9."
MODELLED = [("modelled-on", "EXAMPLE 5.9", "SAMPLE 21.5")]


def ties(document):
    return [(relation.kind, relation.source, relation.target) for relation in document.relations]


@pytest.mark.parametrize(
    "claim",
    [
        "The proposal is based on Sample Options Rule 21.5.",
        "Proposed Rule 5.9 is substantially similar to Sample Options Rule 21.5.",
        "The new text is the same as Sample Options Rule 21.5.",
        "It is modeled after Sample Options Rule 21.5.",
    ],
)
def test_a_rule_is_modelled_on_the_one_named(filing, claim):
    document = filing(f"{ADOPT} {claim}")
    assert ties(document) == MODELLED
    assert document.relations[0].quote.text == claim


def test_a_footnote_may_name_the_model(filing):
    prose = f"{ADOPT} It is based on a rule of another exchange.<sup>1</sup>"
    assert ties(filing(prose, "See Sample Options Rule 21.5.")) == MODELLED


def test_the_statutory_basis_may_speak_of_the_whole_proposal(filing):
    assert ties(filing(ADOPT, basis="The proposal is identical to Sample Options Rule 21.5.")) == MODELLED


def test_incorporation_by_reference_is_its_own_kind(filing):
    document = filing("Rule 5.9 incorporates by reference Sample Options Rule 21.5.")
    assert ties(document) == [("incorporates", "EXAMPLE 5.9", "SAMPLE 21.5")]


@pytest.mark.parametrize(
    "claim",
    [
        "The proposal is not based on Sample Options Rule 21.5.",
        "The proposal is similar to Rule 5.1.",
        "Sample Options Rule 21.5 sets fees based on volume.",
    ],
)
def test_denials_and_the_filers_own_rules_make_no_tie(filing, claim):
    assert ties(filing(f"{ADOPT} {claim}")) == []


def test_an_argument_that_repeats_one_change_is_about_that_change(filing):
    change = "require every floor broker to attend yearly recovery drills held outside normal trading hours"
    document = filing(
        f"The Exchange proposes to adopt Rule 5.9 to {change}. It proposes to amend Rule 5.2.",
        basis=f"The proposal to {change} is the same as Sample Options Rule 21.5.",
    )
    assert ties(document) == MODELLED


def test_a_claim_about_a_filing_of_unrelated_changes_is_tied_to_none(filing):
    purpose = "The Exchange proposes to amend Rules 5.1 and 5.2."
    assert ties(filing(purpose, basis="The proposal is similar to Sample Options Rule 21.5.")) == []
