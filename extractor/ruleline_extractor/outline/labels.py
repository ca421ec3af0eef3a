"""Labels, and the places in a series that each one can stand for."""

import re
from functools import lru_cache
from string import ascii_lowercase
from typing import NamedTuple

LABEL = r"""(?:
      \((?:[A-Za-z]{1,7}|\d{1,3}[A-Za-z]?)(?:-\d{1,2})?\)       # (a)  (iv)  (12)  (1A)  (b-1)
    | \.\d\d(?!\d|%|\.\d)\.? | 0\d\.(?=\ [A-Z])                 # .01, and its misprint 01.
    | (?:[A-Za-z]{1,4}|[1-9]\d?)[.)](?=\ |$|\(\w{1,4}\))        # a.  1.  iv)
    )"""

SUB_RULE = ".01"
TERM = "term"
FOOTNOTE = "footnote"

_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_TENS = ("", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx")
_ROMANS = [tens + units for tens in _TENS for units in _UNITS]
_INSERTED = re.compile(r"(.+)-(\d+)|(\d+)([A-Za-z])")


class Reading(NamedTuple):
    """A place in a series. A series is named for its first label: `(a)`, `(i)`, `A.`, `.01`."""

    series: str
    place: float  # from 1; a label put in between two others, such as (b-1), has a fraction


@lru_cache(maxsize=4096)
def readings(label: str) -> tuple[Reading, ...]:
    """Every way to read a label: (i) is the ninth letter or the first numeral."""
    if label.startswith(", Footnote "):
        return (Reading(FOOTNOTE, 1),)
    if label.startswith(", "):
        return (Reading(TERM, 1),)
    name = label.strip("().")
    if label[0] in ".0":
        return (Reading(SUB_RULE, int(name)),)
    frame = "({})" if label[0] == "(" else "{}" + label[-1]
    fraction = 0.0
    if inserted := _INSERTED.fullmatch(name):
        name = inserted[1] or inserted[3]
        fraction = (int(inserted[2]) if inserted[2] else _letter(inserted[4])) / 100
    return tuple(Reading(frame.format(first), place + fraction) for first, place in _places(name))


def _places(name: str) -> list[tuple[str, int]]:
    if name.isdecimal():
        return [("1", int(name))] if int(name) else []
    if not (name.isalpha() and (name.islower() or name.isupper())):
        return []
    lower = name.lower()
    places = []
    if len(set(lower)) == 1 and len(lower) <= 4:  # after (z) come (aa), (bb) ... (aaa)
        places.append(("a", 26 * (len(lower) - 1) + _letter(lower[0])))
        if len(lower) == 2:
            places.append(("aa", _letter(lower[0])))
    elif len(lower) == 2 and lower[0] == "a":  # or (aa), (ab)
        places.append(("a", 26 + _letter(lower[1])))
    if lower in _ROMANS:
        places.append(("i", _ROMANS.index(lower)))
    return [(first.upper() if name.isupper() else first, place) for first, place in places]


def _letter(letter: str) -> int:
    return ascii_lowercase.index(letter.lower()) + 1


def is_label(text: str) -> bool:
    """Whether something that `LABEL` matches is in any series: (iv) is, (VIX) is not."""
    return bool(readings(text))


def is_first(label: str) -> bool:
    return any(reading.place == 1 for reading in readings(label))


def follows(label: str, earlier: str) -> bool:
    """Whether a label can be the next after another in one series."""
    return any(Reading(series, place - 1) in readings(earlier) for series, place in readings(label))


def share_series(label: str, other: str) -> bool:
    """Whether two labels can only be in one and the same series."""
    return len({reading.series for own in (label, other) for reading in readings(own)}) == 1


def step(label: str) -> str:
    """A label as an address has it: `a.` is `(a)`."""
    if label.startswith(", "):
        return label
    name = label.strip("().")
    return f".{name}" if label[0] in ".0" else f"({name})"


def step_at(series: str, place: int) -> str:
    """The step of a label that is implied but not printed."""
    if series == SUB_RULE:
        return f".{place:02}"
    first = series.strip("().")
    if first == "1":
        return f"({place})"
    laps, letter = divmod(place - 1, 26)
    name = _ROMANS[place] if first.lower() == "i" else ascii_lowercase[letter] * (laps + len(first))
    return f"({name.upper() if first.isupper() else name})"
