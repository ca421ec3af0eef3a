"""A footnote's mark left stuck to a rule's number: `Rule 8.145` for `Rule 8.14` and note 5."""

from collections import Counter
from collections.abc import Sequence

from ruleline_core.document import Footnote
from ruleline_extractor.citations.mention import Found, Mention, Unit


def unstick_marks(found: Sequence[Found], footnotes: Sequence[Footnote]) -> None:
    """Mend each number whose end can only be a lost mark.

    The note must lack its mark, the place must lie between its neighbours' marks, and the text must cite
    the shorter number elsewhere and the longer one nowhere else. Two places for one mark mend neither.
    """
    if all(note.mark is not None for note in footnotes):
        return
    mentions = [m for m in found if isinstance(m, Mention) and m.pieces[-1].unit in (Unit.RULE, Unit.SECTION)]
    cited = Counter(
        piece.label for mention in found if isinstance(mention, Mention) for piece in mention.pieces
    )
    suspects = [m for m in mentions if not m.pieces[-1].path and cited[m.pieces[-1].label] == 1]
    body_end = min(note.span.start for note in footnotes)
    low = 0
    for index, note in enumerate(footnotes):
        if note.mark is not None:
            low = note.mark
            continue
        high = next((later.mark for later in footnotes[index:] if later.mark is not None), body_end)
        fitting = [
            (mention, number)
            for mention in suspects
            if low <= mention.end <= high
            and (label := mention.pieces[-1].label).endswith(note.number)
            and cited[number := label.removesuffix(note.number).rstrip(".")]
            and number
        ]
        if len(fitting) == 1:
            mention, number = fitting[0]
            last = mention.pieces[-1]
            mention.pieces = (*mention.pieces[:-1], last._replace(label=number))
            mention.repair = f'read "{last.label}" as "{number}" and the mark of footnote {note.number}'
