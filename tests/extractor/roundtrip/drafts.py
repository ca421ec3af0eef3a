"""An old and a new rule, made at random, with the redline between them."""

import random
from dataclasses import dataclass, field

KEPT, ADDED, DELETED = "kept", "added", "deleted"
ROMANS = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"]
SERIES = {
    "a": lambda n: "abcdefghijklmnop"[n],
    "A": lambda n: "ABCDEFGHIJKLMNOP"[n],
    "1": lambda n: str(n + 1),
    "i": lambda n: ROMANS[n],
    ".": lambda n: f"{n + 1:02}",
}
WORDS = (
    "order quote member market price series auction book trade size limit class official account customer "
    "resting eligible posted open closing each any such within after before against during under without"
)


@dataclass
class Draft:
    """`blocks` are paragraphs, each a list of (mark, text), and tables, each a `Table`."""

    blocks: list = field(default_factory=list)
    old: dict = field(default_factory=dict)  # address -> text
    new: dict = field(default_factory=dict)
    moves: dict = field(default_factory=dict)


@dataclass
class Table:
    rows: list  # of cells, each a list of (mark, text)


def draft(seed):
    chance = random.Random(seed)
    made = Draft()
    for number in ("7.1", "7.2A"):
        made.blocks += [[(KEPT, f"Rule {number}. Orders and Quotes")]]
        made.old[number] = made.new[number] = None
        order = chance.choice(["a1Ai", "aiA"])
        _list(chance, made, order, number, number, chance.choice([4, 11]))
        made.blocks += [[(KEPT, "Interpretations and Policies:")]]
        _list(chance, made, ".a", number, number, 3)
    return made


def _list(chance, made, order, old_parent, new_parent, count):
    """A parent is None on the side that lacks it. Each side has at least two of every list."""
    places = {"old": 0, "new": 0}
    fates = [KEPT, KEPT, *chance.choices([KEPT, ADDED, DELETED], [4, 1, 1], k=count - 2)]
    chance.shuffle(fates)
    for fate in fates:
        fate = ADDED if old_parent is None else DELETED if new_parent is None else fate
        old = SERIES[order[0]](places["old"]) if fate != ADDED else None
        new = SERIES[order[0]](places["new"]) if fate != DELETED else None
        places = {"old": places["old"] + bool(old), "new": places["new"] + bool(new)}
        frame = ".{}" if order[0] == "." else "({})"
        old_address = old and old_parent + frame.format(old)
        new_address = new and new_parent + frame.format(new)
        has_children = len(order) > 1 and chance.random() < 0.25
        pieces, old_text, new_text = _sentence(chance, fate, ":" if has_children else ".")
        made.blocks.append(_merged([*_label(chance, frame, old, new), (fate, " "), *pieces]))
        if not has_children and chance.random() < 0.12:
            table, old_rows, new_rows = _table(chance, fate)
            made.blocks.append(table)
            old_text, new_text = "\n".join([old_text, *old_rows]), "\n".join([new_text, *new_rows])
        made.old |= {old_address: old_text} if old else {}
        made.new |= {new_address: new_text} if new else {}
        made.moves |= {old_address: new_address} if old and new and old_address != new_address else {}
        if has_children:
            _list(chance, made, order[1:], old_address, new_address, chance.randint(2, 4))


def _label(chance, frame, old, new):
    if old == new or not (old and new):
        return [(KEPT if old == new else ADDED if new else DELETED, frame.format(old or new))]
    if chance.random() < 0.5:
        return [(DELETED, frame.format(old)), (ADDED, frame.format(new))]
    opening, closing = frame.split("{}")
    return [(KEPT, opening), (DELETED, old), (ADDED, new), (KEPT, closing)]


def _sentence(chance, fate, stop):
    def words(most):
        return " ".join(chance.choices(WORDS.split(), k=chance.randint(1, most)))

    first = "The " + words(6)
    pieces, old, new = [(KEPT, first)], [first], [first]
    for _ in range(chance.randint(0, 4)):
        gone, came, kept = words(chance.choice([2, 40])), words(chance.choice([2, 40])), words(12)
        edit, before, after = chance.choice(
            [
                ([(DELETED, gone), (ADDED, came)], gone, came),
                ([(DELETED, gone), (KEPT, " "), (ADDED, came)], gone, came),
                ([(DELETED, gone)], gone, ""),
                ([(ADDED, came)], "", came),
                ([(KEPT, "post"), (DELETED, "ed"), (ADDED, "ing")], "posted", "posting"),
                ([(ADDED, "un"), (KEPT, "filled")], "filled", "unfilled"),
                ([(KEPT, "$0."), (DELETED, "05"), (ADDED, "10")], "$0.05", "$0.10"),
            ]
            if fate == KEPT
            else [([(KEPT, gone)], gone, gone)]
        )
        pieces += [(KEPT, " "), *edit, (KEPT, " " + kept)]
        old += [before, kept]
        new += [after, kept]
    pieces = [(mark if fate == KEPT else fate, text) for mark, text in [*pieces, (KEPT, stop)]]
    return pieces, " ".join(filter(None, old)) + stop, " ".join(filter(None, new)) + stop


def _table(chance, fate):
    rows, old, new = [], [], []
    for index in range(4):
        mark = fate if fate != KEPT or index < 2 else chance.choice([KEPT, ADDED, DELETED])
        cells = [f"Tier {index}", f"{index}00 lots", f"${index}.25"] if index else ["Tier", "Volume", "Fee"]
        rows.append([[(mark, cell)] for cell in cells])
        old += ["\t".join(cells)] if mark != ADDED else []
        if mark == KEPT and index:
            rows[-1][2] = [(DELETED, cells[2]), (ADDED, f"${index}.50")]
            cells[2] = f"${index}.50"
        new += ["\t".join(cells)] if mark != DELETED else []
    return Table(rows), old, new


def _merged(pieces):
    merged = []
    for mark, text in pieces:
        if merged and merged[-1][0] == mark:
            merged[-1] = (mark, merged[-1][1] + text)
        elif text:
            merged.append((mark, text))
    return merged
