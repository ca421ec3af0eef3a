"""Bytes to text: the one place where an encoding is chosen."""

import codecs
import re
import unicodedata

from ruleline_core.errors import Refused

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""<(?:\?xml[^>]{0,80}?encoding|meta[^>]{0,200}?charset)=["']?([\w-]+)""", re.I)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f\ufffd]")
_UTF8_PUNCTUATION = re.compile(rb"\xe2[\x80\x81][\x80-\xbf]|\xc2[\xa0-\xbf]")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")  # left in text that was saved from a terminal
# What other code pages look like as Windows-1252, and no Western language does.
_MISREAD = re.compile(
    r"""[À-ÖØ-öø-ÿ]{4} | \ufffd                  # Cyrillic, Greek or Hebrew words; a byte with no meaning
      | [¡-¿][À-ÿ][¡-ÿ] | ¡[¡-¿]                # two bytes to a character
      | [ƒˆ‰‹ŒŽ˜›Ÿ‚„]\S?[^\x00-\x7f]            # the same, in Japanese
      | [a-z][£¥³¹±¶¼¾¿][a-z] | \b[£¥][a-zà-ÿ]  # Central European letters
      | [a-z]{2}[.,]?[À-ÖØ-Þ]                   # a Macintosh's quotation marks""",
    re.VERBOSE,
)
_SAMPLE = 8192
_STRAY_BYTES = "ruleline-windows-1252"


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_BYTES, _as_windows_1252)


def decode(data: bytes) -> str:
    """The text of a file, with `\\n` for every line end. Raises `Refused` if the file is not text."""
    # A binary file shows at its start; there is no need to decode it all.
    sample = _COLOUR.sub("", _characters(data[:_SAMPLE]))
    controls = len(_CONTROL.findall(sample))
    if controls > 2 + len(sample) // 50 or (sample and controls == len(sample)):
        raise Refused("this is a binary file, not text, PDF, DOCX, HTML or XML")
    text = sample if len(data) <= _SAMPLE else _COLOUR.sub("", _characters(data))
    for old, new in (("\r\r\n", "\n"), ("\r\n", "\n"), ("\ufeff", ""), ("\x00", ""), ("\x1a", "")):
        text = text.replace(old, new)
    for line_end in "\r\x0b\x85\u2028\u2029":
        text = text.replace(line_end, "\n")
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def encoding_doubts(data: bytes, text: str) -> tuple[str, ...]:
    """A warning if `text` is `data` taken for Windows-1252, and does not look it."""
    is_assumed = not text.isascii() and not _wide_encoding(data[:_SAMPLE]) and not _declared_encoding(data)
    if not is_assumed or _is_utf8(data) or not (found := _MISREAD.search(text)):
        return ()
    line = text.count("\n", 0, found.start()) + 1
    near = " ".join(text[max(found.start() - 10, 0) : found.end() + 10].split())
    return (f'its encoding is unknown, and as Windows-1252 line {line} reads "{near}"; save it as UTF-8',)


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _characters(data: bytes) -> str:
    if wide := _wide_encoding(data[:_SAMPLE]):
        return data.decode(wide, "replace")
    try:
        # Valid UTF-8 is almost never an accident, while a declaration often outlives a re-saving.
        return data.decode("utf-8")
    except UnicodeDecodeError:
        pass
    if _is_mostly_utf8(data):  # it is cut short, or has Windows text pasted in
        return data.decode("utf-8", _STRAY_BYTES)
    return data.decode(_declared_encoding(data) or "cp1252", "replace")


def _is_mostly_utf8(data: bytes) -> bool:
    valid = data.decode("utf-8", "ignore")
    wide, stray = len(valid) - len(valid.encode("ascii", "ignore")), len(data) - len(valid.encode())
    return wide > stray or bool(_UTF8_PUNCTUATION.search(data))


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, English in UTF-16 has a zero in nearly every other byte.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) * 0.4 and min(even, odd) < len(head) * 0.05:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _declared_encoding(data: bytes) -> str | None:
    found = _DECLARED.search(data, 0, 2048)
    if not found:
        return None
    try:
        name = codecs.lookup(found[1].decode()).name
        b"a".decode(name, "replace")
    except (LookupError, UnicodeError):
        return None
    # As browsers do, take Latin-1 to mean Windows-1252. The bytes have already ruled out the UTFs.
    return None if name.startswith(("utf", "ascii")) or name == "iso8859-1" else name
