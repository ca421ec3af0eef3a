"""The reference filings, through the command line."""


def test_the_impact_of_a_rule_names_its_citers_with_their_sentences(ask_reference):
    impact = ask_reference("impact", "CBOE 8.14", "--as-of", "2018-12-03").json
    direct = [hit for hit in impact["affected"] if hit["depth"] == 1]
    assert [hit["address"] for hit in direct] == [
        f"CBOE {provision}"
        for provision in ("6.42(a)", "6.53C.02", "8.3(c)(i)", "8.13.04", "8.15.05", "8.85.03")
    ]
    assert all(
        "Rule 8.14" in hit["sentence"] and hit["path"] == ["CBOE 8.14", hit["address"]] for hit in direct
    )
    assert {hit["known_through"] for hit in direct} == {"2018-11-11"}
    assert "minimum-increment" in [decision["name"] for decision in impact["decisions"]]


def test_check_reports_the_filing_that_cites_a_replaced_provision(ask_reference):
    def stale(day):
        outcome = ask_reference("check", "--as-of", day)
        assert outcome.status == 1
        return [(f["source"], f["target"]) for f in outcome.json["findings"] if f["type"] == "stale-citation"]

    assert ("SR-CboeEDGX-2018-035", "CBOE 6.42.03") in stale("2018-11-11")
    assert stale("2018-11-10") == []


def test_the_pilot_is_flagged_only_after_its_end(ask_reference):
    def expired(day):
        findings = ask_reference("check", "--as-of", day).json["findings"]
        return [finding["source"] for finding in findings if finding["type"] == "expired-pilot"]

    assert expired("2018-12-31") == []
    assert "CBOE 6.42.04" in expired("2019-01-01")


def test_an_address_names_another_provision_once_the_filing_is_operative(ask_reference):
    filing = ask_reference("filing", "SR-CBOE-2018-066", "--as-of", "2018-11-10").json
    assert [filing[key] for key in ("status", "effective", "operative")] == [
        "effective",
        "2018-10-12",
        "2018-11-11",
    ]
    texts = [
        ask_reference("show", "cboe rule 6.42, I&P .03", "--as-of", f"2018-11-{d}").json["text"]
        for d in (10, 11)
    ]
    assert ["XSP" in text for text in texts] == [True, False]


def test_a_diff_finds_the_relabelling_and_the_moved_sentences(ask_reference):
    diff = ask_reference("diff", "CBOE 6.42", "--from", "2018-10-01", "--to", "2018-12-03").json
    old = {each["before"]["address"]: each for each in diff["provisions"] if each["before"]}
    assert (old["CBOE 6.42(4)"]["op"], old["CBOE 6.42(4)"]["after"]["address"]) == ("move", "CBOE 6.42(b)")
    assert old["CBOE 6.42(3)"]["text_went_to"] == ["CBOE 6.42.04"]


def test_a_described_proposal_is_never_rule_text(ask_reference):
    assert not ask_reference("show", "BOX 7600(i)").json["stands"]
    tried = ask_reference("show", "BOX 7600(i)", "--with", "SR-BOX-2017-36").json
    assert (tried["text"], tried["evidence"], tried["proposed"]) == (None, "described", True)
    assert tried["descriptions"]
