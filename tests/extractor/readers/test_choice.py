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
