"""The text of a file that a person saved: cases, examples or vocabulary."""

import codecs
from pathlib import Path

from ruleline_core.errors import RulelineError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decoded(path: Path) -> str:
    """UTF-8, UTF-16 or Windows-1252, with any line end."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise RulelineError(f"{path}: {error.strerror}") from None
    marked = [encoding for mark, encoding in _MARKS if data.startswith(mark)]
    if not marked and 0 in data[:2]:
        marked = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    for encoding in marked[:1] or ["utf-8-sig", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise RulelineError(f"{path}: not a text file")
