"""A made-up Exhibit 5 whose every paragraph, cell and mark is known, and the notation for comparing it."""

import random
import re
from dataclasses import dataclass
from itertools import groupby

from ruleline_core.body import Style

HEAD = "SR-EXAMPLE-2024-001"
LETTERS = {
    "i": Style.ITALIC,
    "b": Style.BOLD,
    "u": Style.UNDERLINE,
    "U": Style.DOUBLE_UNDERLINE,
    "s": Style.STRIKE,
    "S": Style.DOUBLE_STRIKE,
    "^": Style.SUPERSCRIPT,
}
WORDS = re.findall(
    r"\S+",
    "the the a of of to in that any each order quote Member Exchange shall may price series class auction "
    "increment Market-Maker contracts electronic complex determine within seconds official $0.05 100 "
    "opening after before unless pursuant resting Customer open-outcry notified sufficient",
)
LABELS = (["(a)", "(b)", "(c)", "(d)"], ["(1)", "(2)", "(3)"], ["(A)", "(B)", "(iii)"])


@dataclass(frozen=True)
class Layout:
    hanging: bool = True  # else the first line is indented
    spacing: float = 1.0
    after: int = 12  # points after a paragraph
    justified: bool = False
    font: str = "Liberation Serif"


@dataclass(frozen=True)
class Paragraph:
    text: str  # in the notation of `shown`; a tab follows the label
    depth: int | None = 0  # None is centred


def shown(runs):
    """Write runs as in "a <u:new> word". Bold and italic spaces look like any other, so show none."""
    letters = [(sign, run.style) for run in runs for sign in run.text]
    groups = (
        (style, "".join(sign for sign, _ in group)) for style, group in groupby(letters, lambda x: x[1])
    )
    return "".join(
        f"<{''.join(k for k, v in LETTERS.items() if v in style)}:{text}>" if style else text
        for style, text in groups
    )


def shown_block(block):
    return [[shown(cell) for cell in row] for row in block.rows] if block.rows else shown(block.runs)


def spans(text):
    """The inverse of `shown`: pairs of text and style letters."""
    return [(m[2] or m[0], m[1] or "") for m in re.finditer(r"<([ibuUsS^]+):([^>]*)>|[^<]+", text)]


def expected(items):
    return [item.text.replace("\t", " ") if isinstance(item, Paragraph) else item for item in items]


def make_exhibit(seed, paragraphs=36):
    chance = random.Random(seed)
    items = [Paragraph("<b:EXHIBIT 5>", None), Paragraph("<b:Rule 6.42. Minimum Increments>")]
    for count in range(paragraphs):
        depth = chance.randrange(3)
        label = chance.choice(LABELS[depth])
        if chance.random() < 0.15:
            items.append(Paragraph(f"<u:{label}\t{_sentence(chance)} {_sentence(chance)}>", depth))
            continue
        if chance.random() < 0.2:
            label = f"([{label[1]}]<u:e>)".lower()
        text = " ".join(_marked(chance, _sentence(chance)) for _ in range(chance.randint(1, 4)))
        items.append(Paragraph(f"{label}\t{text}", depth))
        if count % 11 == 5:
            items.append(Paragraph("* * * * *", None))
    items.insert(len(items) // 2, _fees(chance, 50))
    return items


def _sentence(chance):
    words = chance.choices(WORDS, k=chance.randint(4, 26))
    return " ".join([words[0].capitalize(), *words[1:]]) + "."


def _marked(chance, sentence):
    """Mark a stretch that starts and ends at any letter."""
    start, end = sorted(chance.sample([i for i, sign in enumerate(sentence) if sign != " "], 2))
    inner, letter = sentence[start : end + 1], chance.choice("uuusUi ")
    marked = f"<{letter}:{inner}>" if letter != " " else f"[{inner}]"
    return sentence[:start] + marked + sentence[end + 1 :]


def _fees(chance, count):
    rows = [["<b:Tier>", "<b:Criteria>", "<b:Fee>"]]
    for tier in range(1, count + 1):
        fee = chance.choice(["$0.25", "[$0.20] <u:$0.30>", "<u:$0.45>", "$0.<s:1><u:2>5"])
        criteria = _marked(chance, _sentence(chance)) if tier % 4 == 0 else "<u:Any order>"
        rows.append([f"Tier {tier}", criteria, fee])
    return rows
