"""Footnote numbers in text saved as Windows-1252, which has ¹ ² ³ and turns ⁴ into 4 and ⁰ into °."""

import re

_RAISED = str.maketrans("°456789", "⁰⁴⁵⁶⁷⁸⁹")
_LEVEL = str.maketrans("°¹²³", "0123")
_KEPT_HIGH_DIGIT = re.compile(r"[⁰⁴-⁹]")
_NUMBER = re.compile(
    r"""^(?P<note>[¹²³4-9][°¹²³4-9]{0,2})(?=\ )
      | [¹²³][°¹²³4-9]{1,2} | (?<=[a-z)”][.,;”])[4-9][°¹²³]""",
    re.VERBOSE | re.MULTILINE,
)
_LONGEST_STEP = 6  # between the numbers of two notes, since converters lose some


def with_superscripts_restored(text: str) -> str:
    """Raise the rest of each partly raised number, and the notes' numbers that follow on from ³."""
    third = text.find("\n³ ")
    if third < 0 or text.find("\n4 ", third) < 0 or _KEPT_HIGH_DIGIT.search(text):
        return text
    last = 0

    def restored(found: re.Match[str]) -> str:
        nonlocal last
        if found["note"]:
            number = int(found[0].translate(_LEVEL))
            if found[0].isascii() and not (found.start() > third and 0 < number - last <= _LONGEST_STEP):
                return found[0]
            last = number
        return found[0].translate(_RAISED)

    return _NUMBER.sub(restored, text)
