"""The labels of automatic lists, in Word and in HTML."""

from collections.abc import Sequence
from enum import Enum

from ruleline_core.body import Style
from ruleline_extractor.reading import Run

BULLET = "•"
FORMS = {
    "decimal",
    "decimalZero",
    "lowerLetter",
    "upperLetter",
    "lowerRoman",
    "upperRoman",
    "chicago",
    "none",
}
_ROMAN = tuple(
    zip(
        (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1),
        ("m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i"),
        strict=True,
    )
)
_LINES = Style.UNDERLINE | Style.DOUBLE_UNDERLINE | Style.STRIKE | Style.DOUBLE_STRIKE


class View(Enum):
    """A document with its tracked changes rejected or accepted. The value is what the view leaves out."""

    OLD = Style.INSERTED
    NEW = Style.DELETED

    def shows(self, style: Style) -> bool:
        return not style & self.value

    def has_text(self, runs: Sequence[Run]) -> bool:
        return any(self.shows(run.style) and run.text.strip() for run in runs)


def numeral(count: int, form: str) -> str:
    """A count in one of Word's number formats, or in CSS's `lowerAlpha` and `upperAlpha`."""
    if form.startswith("upper"):
        return numeral(count, form.replace("upper", "lower")).upper()
    if form == "none":
        return ""
    if 0 < count < 4000:
        rounds, place = divmod(count - 1, 26)
        letter = chr(ord("a") + place)
        match form:
            case "lowerLetter":  # z, aa, bb
                return letter * (rounds + 1)
            case "lowerAlpha":  # z, aa, ab
                return (numeral(rounds, form) if rounds else "") + letter
            case "lowerRoman":
                return _roman(count)
            case "chicago":
                return "*†‡§"[(count - 1) % 4] * ((count + 3) // 4)
    return f"{count:02}" if form == "decimalZero" else str(count)


def _roman(count: int) -> str:
    written = ""
    for value, letters in _ROMAN:
        times, count = divmod(count, value)
        written += letters * times
    return written


def labelled(runs: Sequence[Run], old: str, new: str, style: Style = Style.PLAIN) -> list[Run]:
    """Put the label before a paragraph: one run if both views agree, else a deleted and an inserted one."""
    words = [run.style for run in runs if run.text.strip()]
    # Nobody can select an automatic label, so a line drawn through all of the words stands for it too.
    lines = _LINES if words else Style.PLAIN
    for each in words:
        lines &= each
    style |= lines
    if old == new:
        label = [Run(f"{new} ", style)] if new else []
    elif old and new:
        label = [Run(old, style | Style.DELETED), Run(new, style | Style.INSERTED), Run(" ", style)]
    else:
        label = [Run(f"{old or new} ", style | (Style.DELETED if old else Style.INSERTED))]
    return [*label, *runs]
