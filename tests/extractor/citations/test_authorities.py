import pytest

from ruleline_core.body import Body
from ruleline_core.citation import Authority
from ruleline_extractor.citations import find_citations

CITED = [
    ("Rule 19b–4(f)(2) and (6) thereunder", "17 CFR 240.19b-4(f)(2) | 17 CFR 240.19b-4(f)(6)"),
    (
        "Rules 10b-5, 15c3-1a and 17Ad-22(e)(4)",
        "17 CFR 240.10b-5 | 17 CFR 240.15c3-1a | 17 CFR 240.17Ad-22(e)(4)",
    ),
    ("Exchange Act Rule 11a2-2(T)", "17 CFR 240.11a2-2(T)"),
    ("Rule 6c-11, Rule 206(4)-7 and Rule 144A", "17 CFR 270.6c-11 | 17 CFR 275.206(4)-7 | 17 CFR 230.144A"),
    ("Rule 12b-1 under the 1940 Act", "17 CFR 270.12b-1"),
    ("Rule 612 of Regulation NMS bars it. Rule 612(a) says so.", "17 CFR 242.612 | 17 CFR 242.612(a)"),
    ("Regulation SHO Rule 201 and SEC Rule 613", "17 CFR 242.201 | 17 CFR 242.613"),
    ("Exchange Rule 602 and Rule 602 of Regulation NMS", "MIAX 602 | 17 CFR 242.602"),
    ("Rule 612 protects market makers.", "MIAX 612"),
    ("Section 11A of the Act and Rule 608 thereunder", "Exchange Act 11A | 17 CFR 242.608"),
    ("Section 220.2 of Regulation T; CFTC Rule 39.13(g)", "12 CFR 220.2 | 17 CFR 39.13(g)"),
    ("the Section 6(b)(5) requirement", "Exchange Act 6(b)(5)"),
    ("Sections 6(b)(4) and 15A(b)(6) of the Exchange Act", "Exchange Act 6(b)(4) | Exchange Act 15A(b)(6)"),
    ("section 22(e) of the Investment Company Act of 1940", "Investment Company Act 22(e)"),
    ("Section 9 of the Widget Safety Act", "None"),
    ("Section 3 of the Form U5, on Form 19b-4(e)", ""),
    ("subparagraph (3)(A) of subsection 19(b) of the Act", "Exchange Act 19(b)(3)(A)"),
    ("81 FR 100; 81 FR at 104; 82 FR at 104", "81 FR 100 | 81 FR 100 | None"),
    ("Securities Exchange Act No. 70001", "Release 34-70001"),
    (
        "15 U.S.C. § 78f(b)(4) and (5); 15 USC 78k–1",
        "15 U.S.C. 78f(b)(4) | 15 U.S.C. 78f(b)(5) | 15 U.S.C. 78k-1",
    ),
    ("15 U.S.C. 78s, 17 C.F.R. § 200.30–3(a)(12)", "15 U.S.C. 78s | 17 CFR 200.30-3(a)(12)"),
    ("17 CFR 242.600, 242.611; 17 CFR part 249", "17 CFR 242.600 | 17 CFR 242.611 | 17 CFR 249"),
    ("81 FR 100, 104 (May 2, 2016); 75 Fed. Reg. 3,594", "81 FR 100 | 75 FR 3594"),
    ("Pub. L. 111–203, 124 Stat. 1376", "Pub. L. 111-203 | 124 Stat. 1376"),
    ("Able v. Baker, 600 F.3d 10, 14; 400 U.S. 20", "600 F.3d 10 | 400 U.S. 20"),
    (
        "Securities Exchange Act Release Nos. 70001 (May 1, 2013), 78 FR 10 "
        "(May 7, 2013) (SR–BX–2013–01); and "
        "70002 (May 2, 2013), 78 FR 20, 26001 (May 8, 2013) (BX-2013-02)",
        "Release 34-70001 | 78 FR 10 | SR-BX-2013-01 | Release 34-70002 | 78 FR 20 | SR-BX-2013-02",
    ),
    ("Investment Company Act Release No. 30001; Release No. 33–9001", "Release IC-30001 | Release 33-9001"),
    (
        "FINRA Regulatory Notices 20-01 and 20–02",
        "FINRA Regulatory Notice 20-01 | FINRA Regulatory Notice 20-02",
    ),
    (
        "Regulatory Circular 2020-10; Exchange Notice C2020010100",
        "MIAX Regulatory Circular 2020-10 | C2020010100",
    ),
    ("A valid. bid, in a press Release 2020, on 2020-01-02", ""),
]
URLS = [
    ("15 U.S.C. 78s(b)(1)", "https://www.govinfo.gov/link/uscode/15/78s"),
    ("Section 11A(a) of the Act", "https://www.govinfo.gov/link/uscode/15/78k-1"),
    ("Rule 19b-4(f)(6)", "https://www.ecfr.gov/current/title-17/section-240.19b-4"),
    ("Rule 206(4)-7", "https://www.ecfr.gov/current/title-17/section-275.206(4)-7"),
    ("81 FR 100", "https://www.federalregister.gov/citation/81-FR-100"),
    ("Release No. 70001 (May 1, 2013), 78 FR 10", "https://www.federalregister.gov/citation/78-FR-10"),
    ("Release No. 70001; see also 78 FR 10", None),
    ("Rule 515", None),
]


@pytest.mark.parametrize(("text", "expected"), CITED, ids=[text[:60] for text, _ in CITED])
def test_other_authorities_get_their_usual_names(text, expected):
    assert " | ".join(str(c.target) for c in find_citations(Body(text), "MIAX")) == expected


@pytest.mark.parametrize(("text", "url"), URLS)
def test_an_official_url_is_given_only_where_it_follows(text, url):
    assert find_citations(Body(text), "MIAX")[0].url == url


@pytest.mark.parametrize("book", ["CBOE", "CAT", None])
def test_a_bare_sec_number_is_no_rule_of_a_book_that_cannot_have_it(book):
    (citation,) = find_citations(Body("Rule 611 protects quotations."), book)
    assert (citation.authority, citation.target) == (Authority.REGULATION, "17 CFR 242.611")
