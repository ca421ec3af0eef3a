"""Whether a text layer says what the page shows, and the characters that stand for others in one."""

import re

_UNMAPPED = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ue000-\uefff\uf100-\uf8ff\ufffd]")
_SYMBOL_FONT = re.compile(r"[\uf000-\uf0ff]")
_ODD = re.compile(r"[!\"#&'+;<=>?@\\^`{|}~¡-¦¨-¬¯-µ¸-¿]")
_SAMPLE = 1500  # characters of each font

# Word writes the Symbol and Wingdings fonts at U+F000 and up. Symbol keeps ASCII's punctuation in place.
_PLAIN: dict[int, str] = {
    **dict.fromkeys(range(0xF000, 0xF100), "•"),
    **{0xF000 + ord(sign): sign for sign in " !#%&()*+,-./0123456789:;<=>?[]_{|}"},
    **dict(zip(map(ord, "\uf0a3\uf0b3\uf0b1\uf0b4\uf0be\uf0d2\uf0e2"), "≤≥±×—®®", strict=True)),
    **dict(zip(range(0xFB00, 0xFB07), ("ff", "fi", "fl", "ffi", "ffl", "st", "st"), strict=True)),
    **dict.fromkeys((0xAD, 0x2010, 0x2011), "-"),  # a soft hyphen that was drawn is a hyphen
    **dict.fromkeys((0x200B, 0x200C, 0x200D, 0x2060, 0xFEFF), ""),
    **dict.fromkeys((0x2028, 0x2029), " "),
}
_TO_MEND = re.compile(r"[\x00-\x1f\x7f-\x9f\xad\u200b-\u2011\u2028\u2029\u2060\ud800-\uffff]|‘‘|’’|  ")


def is_garbled(text: str) -> bool:
    """Tell whether the text of one font came through a missing or wrong map to Unicode."""
    sample = text[:_SAMPLE]
    length = len(sample) - sample.count(" ")
    unmapped = len(_UNMAPPED.findall(sample))
    if unmapped >= 8 and unmapped > 0.08 * length and len(set(sample)) > 5:
        return True
    if length < 60:
        return False
    if len(set(_SYMBOL_FONT.findall(sample))) > 15:
        return True
    odd = _ODD.findall(sample)
    if len(odd) > 0.2 * length and len(set(odd)) > 5:
        return True
    # Eight letters make up two thirds of prose. Capitals are left out, for the sake of ticker symbols.
    small = sum(map(sample.count, "abcdefghijklmnopqrstuvwxyz"))
    varied = sum(letter in sample for letter in "abcdefghijklmnopqrstuvwxyz") > 15
    return small > 150 and varied and sum(map(sample.count, "etaoinsr")) < 0.45 * small


def plain(text: str) -> str:
    """Spell text as it would be typed. A character with no meaning in Unicode becomes U+FFFD."""
    if not _TO_MEND.search(text):
        return text
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace").translate(_PLAIN)
    text = text.replace("‘‘", "“").replace("’’’", "’”").replace("’’", "”")
    return re.sub("  +", " ", _UNMAPPED.sub("\ufffd", text))
