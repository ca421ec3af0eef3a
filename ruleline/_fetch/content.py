"""Whether a download is the whole document that was asked for, or an error page in its place."""

import re
from io import BytesIO
from zipfile import is_zipfile

from lxml import etree

from ruleline._fetch.client import WrongContent

SUFFIXES = (".xml", ".txt", ".pdf", ".docx", ".html")

_HEAD = 4096
_HTML = re.compile(rb"<(?:!doctype\s+html|html|head|body|main|title|div|h1|p>)", re.IGNORECASE)
_XML = re.compile(rb"\s*<(?:\?xml|[A-Z]{4,}\b)")
_ERROR = re.compile(
    rb"""(?: <(?:title|h1)[^<>]*> [^<]{0,60}? | \A\s* (?:\d{3}\W{1,3})? ) \b
    (?: (?:page\ )?not\ found | access\ denied | forbidden | request\ access | too\ many\ requests
      | rate\ (?:limit|threshold) | undeclared\ automated | (?:service|temporarily)\ unavailable
      | bad\ gateway | (?:internal\ )?server\ error | just\ a\ moment | (?<=>)error\s*(?:\d{3}|<) )""",
    re.VERBOSE | re.IGNORECASE,
)


def suffix_of(data: bytes) -> str:
    """The kind of a whole document, by its content."""
    head = data[:_HEAD].removeprefix(b"\xef\xbb\xbf")
    if not data.strip():
        raise WrongContent("the reply is empty")
    if b"%PDF-" in head[:1024]:
        return _whole(".pdf", b"%%EOF" in data[-_HEAD:])
    if head.startswith(b"PK\x03\x04"):
        return _whole(".docx", is_zipfile(BytesIO(data)))
    if _XML.match(head) and not re.search(rb"<html", head, re.IGNORECASE):
        return _xml(data)
    if _ERROR.search(data, 0, 16 * _HEAD):
        raise WrongContent("the server sent an error page")
    # The Register's text comes wrapped in <html><pre>.
    is_wrapped_text = b"<pre>" in head.lower() and b"[Federal Register" in head
    return ".html" if _HTML.search(head) and not is_wrapped_text else ".txt"


def _xml(data: bytes) -> str:
    try:
        root = etree.fromstring(data, etree.XMLParser(resolve_entities=False))
    except etree.XMLSyntaxError:
        raise WrongContent("the XML is cut short or damaged") from None
    if "error" in root.tag.lower():
        raise WrongContent("the server sent an error page")
    return ".xml"


def _whole(suffix: str, is_whole: bool) -> str:
    if not is_whole:
        raise WrongContent(f"the {suffix[1:].upper()} is cut short")
    return suffix


def checked(data: bytes, expected: str | None) -> tuple[bytes, str]:
    """The document with its suffix, which must be the expected one where there is any."""
    suffix = suffix_of(data)
    if expected not in (None, suffix):
        raise WrongContent(f"the server sent {suffix[1:].upper()} in place of {str(expected)[1:].upper()}")
    return data, suffix
