"""Bytes to blocks. The reader is chosen by what a file holds, never by its name."""

import re
from dataclasses import replace

from ruleline_core.errors import Refused
from ruleline_extractor import limits
from ruleline_extractor.readers.decoding import decode, encoding_doubts
from ruleline_extractor.readers.gpo import is_gpo_text, read_gpo_text
from ruleline_extractor.readers.text import read_text
from ruleline_extractor.reading import Reading

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file; save it as DOCX or PDF without a password",
    b"{\\rtf": "an RTF file; save it as DOCX or PDF",
    b"\x1f\x8b": "a compressed file; unpack it first",
    b"\x89PNG": "a binary image; save a scan as PDF",
    b"\xff\xd8\xff": "a binary image; save a scan as PDF",
}
_ROOT = re.compile(
    r"\s*+(?:(?:<\?[^>]*+>|<!--.*?-->|<!DOCTYPE[^>\[]*+(?:\[.*?\]\s*)?>)\s*+)*+<([\w:]+)[\s/>]",
    re.DOTALL | re.IGNORECASE,
)
_REGISTER_ROOTS = {"FEDREG", "NOTICES", "NOTICE", "RULE", "PRORULE", "PRESDOCU"}
# Markdown may open with an inline tag such as <u> or <sup>, so only these make a file HTML.
_HTML_ROOT = re.compile(r"html|head|body|meta|title|style|main|article|section|div|p|pre|table|[ou]l|h\d")
_HTML_DOCTYPE = re.compile(r"\s*<!doctype\s+html", re.IGNORECASE)


def read(data: bytes) -> Reading:
    """Read a file of any supported form, or raise `Refused` with the cause."""
    if len(data) > limits.FILE_BYTES:
        raise Refused(f"the file is larger than the limit of {limits.FILE_BYTES // 2**20} MB")
    # The readers of PDF, DOCX, HTML and XML load large libraries, so each is imported when needed.
    if re.search(rb"%PDF-\d", data[:1024]):
        from ruleline_extractor.readers.pdf import read_pdf

        return read_pdf(data)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        from ruleline_extractor.readers.docx import read_docx

        return read_docx(data)
    for signature, what in _UNREADABLE.items():
        if data.startswith(signature):
            raise Refused(f"this is {what}")
    text = decode(data)
    if not text or text.isspace():
        raise Refused("the file is empty")
    reading = _read_characters(data, text)
    return replace(reading, warnings=encoding_doubts(data, text) + reading.warnings)


def _read_characters(data: bytes, text: str) -> Reading:
    found = _ROOT.match(text[:16_384])
    root = found[1] if found else ""
    if root in _REGISTER_ROOTS:
        from ruleline_extractor.readers.register_xml import read_register_xml

        return read_register_xml(text)
    if is_gpo_text(text):
        return read_gpo_text(text)
    if _HTML_ROOT.fullmatch(root.lower()) or _HTML_DOCTYPE.match(text):
        from ruleline_extractor.readers.html import read_html

        return read_html(data)
    if text[:256].lstrip().startswith("<?xml"):
        raise Refused("the XML is truncated, or is not the Federal Register's")
    return read_text(text)
