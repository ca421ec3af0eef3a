import pytest

from ruleline_core.registry import (
    all_sros,
    file_number,
    find_file_numbers,
    sro_by_code,
    sro_by_name,
    sro_of_file_number,
)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("SR–CBOE–2018–066", "SR-CBOE-2018-066"),
        ("file no. sr-cboeedgx-2018-035.", "SR-CboeEDGX-2018-035"),
        ("SR-NYSEARCA-\n2023-15", "SR-NYSEArca-2023-15"),
        ("SR–LCH SA–2024–003", "SR-LCH SA-2024-003"),
        ("sr-lchsa-2024-003", "SR-LCH SA-2024-003"),
        ("SR-CBOE-93-12", "SR-CBOE-93-12"),
        ("SR-BatsEDGX-2016-41", "SR-BatsEDGX-2016-41"),
        ("box-2017-36", "SR-BOX-2017-36"),
        ("SR-24X-2025-01", "SR-24X-2025-01"),
        ("File No. 4–698", "4-698"),
        ("CBOE 6.42", None),
        ("BOX IM-7600-6", None),
        ("IM-7600-6", None),
        ("2018-10-12", None),
        ("", None),
    ],
)
def test_a_file_number_has_one_spelling(typed, expected):
    assert file_number(typed) == expected


def test_file_numbers_are_found_in_running_text():
    text = "Compare SR–BOX– 2016–48 with File No. 4-698, but not with Rule 4-698."
    found = [(number, text[start:end]) for number, start, end in find_file_numbers(text)]
    assert found == [("SR-BOX-2016-48", "SR–BOX– 2016–48"), ("4-698", "4-698")]


@pytest.mark.parametrize(
    ("code", "latest"), [("cboe", "CBOE"), ("BatsEDGX", "CboeEDGX"), ("NYSEMKT", "NYSEAMER")]
)
def test_a_code_follows_renames(code, latest):
    assert sro_by_code(code).code == latest


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("Chicago Board Options Exchange, Inc.", "CBOE"),
        ("the NASDAQ Stock Market, LLC", "NASDAQ"),
        ("BZX", "CboeBZX"),
        ("Example Options Exchange, Inc.", "EXAMPLE"),
    ],
)
def test_a_name_gives_its_sro(name, code):
    assert sro_by_name(name).code == code


def test_no_name_or_code_belongs_to_two_sros():
    for sro in all_sros():
        assert {sro_by_name(name) for name in sro.names} == {sro}
        assert {sro_by_code(code) for code in (sro.code, *sro.former_codes)} == {sro}


@pytest.mark.parametrize(
    ("number", "code"), [("4-698", "CAT"), ("SR-LCH SA-2024-003", "LCHSA"), ("SR-NEWX-2031-001", "NEWX")]
)
def test_a_file_number_gives_its_sro_even_an_unlisted_one(number, code):
    assert sro_of_file_number(number).code == code
