"""Characters that Word takes from the Symbol and Wingdings fonts, which have codes of their own."""

UNKNOWN = "\ufffd"

_FONTS = {
    "symbol": {
        **{ord(same): same for same in " !#%&()+,./0123456789:;<=>?[]_{|}"},
        0x2A: "*",
        0x2D: "−",
        0xA3: "≤",
        0xB0: "°",
        0xB1: "±",
        0xB3: "≥",
        0xB4: "×",
        0xB7: "•",
        0xB8: "÷",
        0xB9: "≠",
        0xBE: "—",
        0xD2: "®",
        0xD3: "©",
        0xD4: "™",
        0xE2: "®",
        0xE4: "™",
    },
    "wingdings": {0x6F: "☐", 0x9F: "•", 0xA7: "▪", 0xA8: "☐", 0xFC: "✓", 0xFD: "☒", 0xFE: "☑"},
}
_PRIVATE = range(0xF000, 0xF100)


def symbol(font: str | None, code: str | None) -> str:
    """The character that a `w:sym` shows, or the replacement character: a lost `≤` must not go unseen."""
    try:
        point = int(code or "", 16)
    except ValueError:
        return UNKNOWN
    if known := _FONTS.get((font or "").lower()):
        return known.get(point & 0xFF, UNKNOWN)
    return chr(point) if 0x20 <= point < 0xD800 else UNKNOWN


def in_font(text: str, font: str | None) -> str:
    """Ordinary text, in which Word keeps a symbol font's characters in a private range."""
    if text.isascii():
        return text
    return "".join(symbol(font, f"{ord(each):x}") if ord(each) in _PRIVATE else each for each in text)
