import random

import pytest

from ruleline_core.errors import Refused
from ruleline_extractor import limits
from ruleline_extractor.readers import read
from ruleline_extractor.readers.decoding import decode

TEXT = "The “Exchange” – § 5\nends here.\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_encoding_and_line_end_gives_the_same_text(encoding, line_end):
    assert decode(TEXT.replace("\n", line_end).encode(encoding)) == TEXT


def test_a_declared_encoding_is_used_unless_the_bytes_are_utf_8():
    page = '<meta charset="koi8-r">правило'
    assert decode(page.encode("koi8-r")) == decode(page.encode()) == page


def test_accents_are_composed_and_terminal_colours_dropped():
    assert decode("\x1b[32mDe\u0301po\u0302t\x1b[0m".encode()) == "D\u00e9p\u00f4t"


def test_windows_text_pasted_into_utf_8_is_read():
    assert decode("“a” ".encode() + "“b”".encode("cp1252")) == "“a” “b”"


@pytest.mark.parametrize(
    ("data", "form"),
    [
        (b"<u>Rule 5.</u> Orders", "text"),
        (b"<!-- image -->\n\n## Rule 5", "text"),
        (b"<!DOCTYPE html><p>Rule 5</p>", "html"),
        (b"<p>Rule 5</p>", "html"),
        (b'<?xml version="1.0"?>\n<NOTICE><P>Text</P></NOTICE>', "xml"),
        (b"<html><body><pre>\n[Federal Register Volume 83, Number 9 (Monday, May 7, 2018)]\n</pre>", "gpo"),
    ],
)
def test_the_reader_is_chosen_by_content(data, form):
    assert read(data).format == form


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"\0" * 500, "binary"),
        (b"\0\1\2", "binary"),
        (random.Random(1).randbytes(5000), "binary"),
        (b"\xd0\xcf\x11\xe0 and so on", "Office"),
        (b'<?xml version="1.0"?><rss></rss>', "not the Federal Register's"),
    ],
)
def test_an_unreadable_file_is_refused_with_its_cause(data, cause):
    with pytest.raises(Refused, match=cause):
        read(data)


def test_a_file_past_the_size_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 2**20)
    with pytest.raises(Refused, match="limit of 1 MB"):
        read(b"a" * (2**20 + 1))


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("Московская биржа", "cp1251"),
        ("Χρηματιστήριο", "cp1253"),
        ("Giełda Papierów", "cp1250"),
        ("東京証券取引所", "shift_jis"),
        ("サービス", "shift_jis"),
        ("上海证券交易所", "gbk"),
        ("the Exchange’s rules", "mac_roman"),
    ],
)
def test_an_undeclared_code_page_is_a_warning_with_its_line(words, encoding):
    text = f"{'Orders are firm. ' * 40}\n\nSee {words} for more.\n"
    (warning,) = read(text.encode(encoding)).warnings
    assert "Windows-1252" in warning
    assert "line 3" in warning
    assert read(text.encode()).warnings == ()


def test_one_stray_byte_does_not_spoil_utf_8():
    assert decode("Société ".encode() + "à".encode("cp1252")) == "Société à"


def test_western_text_in_windows_1252_is_no_warning():
    text = "The “Société Générale” of São Paulo, créée in Zürich,³ pays £5 – ½¢ under §§ 5–6.¹²"
    assert read(text.encode("cp1252")).warnings == ()


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("<html><body>" + "<dl><dd>" * 50_000, "nested more than 256 deep"),
        ('<!DOCTYPE NOTICE SYSTEM "own.dtd"><NOTICE><P>A &fee; is due.</P></NOTICE>', "entity &fee;"),
        ("<html><body><p>Bids are firm.</p><p>Orders la", "truncated"),
    ],
    ids=["deep HTML", "outside entity", "cut HTML"],
)
def test_markup_that_cannot_be_read_whole_is_refused_with_its_cause(source, cause):
    with pytest.raises(Refused, match=cause):
        list(read(source.encode()).blocks)


def test_a_page_that_stops_between_its_elements_may_be_truncated():
    (warning,) = read(b"<html><body><p>Bids are firm.</p>").warnings
    assert "truncated" in warning
    assert read(b"<html><body><p>Bids are firm.<p>So are offers.").warnings == ()
