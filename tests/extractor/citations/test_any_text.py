from hypothesis import given, settings
from hypothesis import strategies as st

from ruleline_core.body import Body
from ruleline_core.typed_address import read_address
from ruleline_extractor.citations import find_citations

PHRASES = (
    "Rule|Rules|Section|paragraph|paragraph (a)|this Rule|this|Commentary|Commentary .01|Options 3|"
    "Chapter VI|Article II|Fees Schedule|Footnote 3|By-Laws|IM-100-1|7.1|7.2(a)(i)|612|19b-4|.02|(b)|(ii)|"
    "(A)|a.1.|of|to|and|through|at|above|thereunder|the Act|Cboe|Choe|Exchange|(“X”)|proposed|15 U.S.C.|78f|"
    "17 CFR|80 FR|Release No.|70001|SR-C2-2020-001|Id.|supra note 1|See|,|.|(|)|\n|Rule 7.1|Section 7|"
    "this Section|this Chapter|this Commentary"
)
TEXTS = st.lists(st.sampled_from(PHRASES.split("|")), max_size=14).map(
    lambda words: " ".join(words).replace(" ,", ",")
)
BOOKS = st.sampled_from(["C2", "ISE", "CAT", "OCC", None])


@settings(max_examples=300)
@given(TEXTS, BOOKS)
def test_every_citation_quotes_its_own_span(text, book):
    for citation in find_citations(Body(text), book):
        assert citation.text
        assert text[citation.span.start : citation.span.end] == citation.text


@given(TEXTS, BOOKS, st.sampled_from("‐‑–—−"))
def test_the_kind_of_dash_or_space_changes_nothing(text, book, dash):
    fancy = text.replace("-", dash).replace(" ", "\u00a0")
    assert [c.target for c in find_citations(Body(fancy), book)] == [
        c.target for c in find_citations(Body(text), book)
    ]


@given(
    st.sampled_from(["Rule 7.14B", "IM-7600-6", "Options 4A, Section 12", "Rule 7.1, Commentary .03"]),
    st.lists(st.sampled_from(["(a)", "(ii)", "(3)", "(B)"]), max_size=4).map("".join),
)
def test_a_cited_and_a_typed_address_agree(rule, path):
    (citation,) = find_citations(Body(f"See Phlx {rule}{path} for more."), "C2")
    assert citation.target == " ".join(read_address(f"phlx {rule}{path}"))


def test_links_nested_without_end_do_not_exhaust_the_stack():
    found = find_citations(Body("paragraph (a) of " * 3000 + "Rule 7.1"), "C2")
    assert found[-1].target.startswith("C2 7.1(a)")
