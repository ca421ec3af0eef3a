import re
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ruleline_core.body import Span
from ruleline_graph.records import Source
from ruleline_site import urls


@pytest.mark.parametrize(
    ("found", "promised"),
    [
        (urls.rule("CBOE 6.53C(c)"), "rules/cboe/6.53c.html"),
        (urls.rule("CboeEDGX 29.11", "history.html"), "rules/cboeedgx/29.11--history.html"),
        (urls.rule("BX Chapter VI, Section 8(b)"), "rules/bx/chapter_vi_section_8.html"),
        (urls.rule("CBOE Fees Schedule, Footnote 38"), "rules/cboe/fees_schedule.html"),
        (urls.rule("BOX IM-7600-6"), "rules/box/im-7600-6.html"),
        (urls.rule("CBOE 6.53c"), "rules/cboe/6-53c~9cc09b5a.html"),
        (urls.version("CBOE 6.42", date(2018, 11, 11)), "rules/cboe/6.42--2018-11-11.html"),
        (urls.version("CBOE 6.42", None), "rules/cboe/6.42--earliest.html"),
        (urls.changes("CBOE 6.42", date(2018, 11, 11)), "rules/cboe/6.42--2018-11-11-changes.html"),
        (urls.anchor("CBOE 6.42(b)(i)"), "p-b-i"),
        (urls.anchor("CBOE 6.42.03(A)"), "p.03-A"),
        (urls.anchor("CBOE 6.42(b-1)"), "p-b_1"),
        (urls.anchor("CBOE Fees Schedule, Footnote 38"), "p-Footnote_38"),
        (urls.book("CboeEDGX"), "books/cboeedgx/index.html"),
        (urls.filing("SR-CBOE-2018-066"), "filings/sr-cboe-2018-066.html"),
        (urls.filing("4-698@2023-03-13", "csv"), "filings/4-698_2023-03-13.csv"),
        (urls.place(Source("34-84470", Span(1234, 1300))), "documents/34-84470.html?at=1234-1300#at-1200"),
        (urls.decision("CBOE", "minimum-increment"), "decisions/cboe/minimum-increment.html"),
    ],
)
def test_urls_are_as_promised(found, promised):
    assert found == promised


PIECES = [
    "a",
    "A",
    "1",
    ".",
    "-",
    "_",
    " ",
    ", ",
    "/",
    "\\",
    "..",
    ":",
    "é",
    "NUL",
    "con",
    "Section",
    "SECTION",
]


@given(st.sets(st.lists(st.sampled_from(PIECES), min_size=1, max_size=3).map("".join), min_size=30))
def test_rules_have_safe_names_that_differ_on_a_case_blind_disk(numbers):
    names = [urls.rule(f"CBOE {number}").removeprefix("rules/cboe/") for number in numbers]
    assert len({name.lower() for name in names}) == len(numbers)
    for name in names:
        assert re.fullmatch(r"[a-z0-9._~-]+", name)
        assert name.split(".")[0] not in ("", "nul", "con")
        assert "--" not in name
