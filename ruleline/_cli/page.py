"""Text for a person: wrapped and styled in a terminal, and a line to a paragraph in a pipe, for grep."""

import os
import re
import shutil
import sys
from collections.abc import Iterable, Sequence
from itertools import groupby, zip_longest
from typing import TypeVar

import typer

from ruleline._cli.console import printable
from ruleline._redline.rows import lines
from ruleline.results import Piece

T = TypeVar("T")

Styled = tuple[str, str]  # a style's name, and text
Words = str | Styled

MOST_ROWS = 40

_WIDEST = 100
_NARROWEST = 12  # a table's column
_STYLES = {"strong": "1", "faint": "2", "note": "33", "added": "32", "deleted": "31", "match": "1;4"}
_FRAMES = {"kept": "{}", "added": "{{+{}+}}", "deleted": "[-{}-]"}  # a change never shows by colour alone


class Page:
    def __init__(self) -> None:
        terminal = sys.stdout.isatty()
        self._width = min(shutil.get_terminal_size().columns, _WIDEST) if terminal else sys.maxsize
        self._colour = terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"

    def line(self, *parts: Words, indent: int = 0, hang: int = 0) -> None:
        """One paragraph. Its later lines are indented by `hang` more."""
        for number, line in enumerate(_wrapped(parts, self._width - indent, hang)):
            self._print([("", " " * (indent + hang * bool(number))), *line])

    def heading(self, text: str) -> None:
        self.line()
        self.line(("strong", text))

    def aside(self, text: str, indent: int = 0) -> None:
        self.line(("faint", text), indent=indent)

    def notes(self, notes: Iterable[str], indent: int = 0) -> None:
        for note in notes:
            self.line(("note", f"! {note}"), indent=indent, hang=2)

    def facts(self, facts: Iterable[tuple[str, object]], indent: int = 2) -> None:
        """Names and values in two columns, without those that have no value."""
        listed = [(name, str(value)) for name, value in facts if value]
        width = max((len(name) for name, _ in listed), default=0) + 2
        for name, value in listed:
            self.line(("faint", name.ljust(width)), value, indent=indent, hang=width)

    def rule_text(self, label: Sequence[Words], pieces: Sequence[Piece], indent: int) -> None:
        """A provision's label and words, with its tables in columns."""
        for is_table, group in groupby(lines(pieces), key=lambda line: len(line) > 1):
            rows = [[marked(cell) for cell in line] for line in group]
            if is_table:
                if label:
                    self.line(*label, indent=indent)
                self._table(rows, indent + 2)
            for row in () if is_table else rows:
                if label or row[0]:
                    self.line(*label, *([" "] if label and row[0] else []), *row[0], indent=indent)
                label = ()
            label = ()

    def some(self, items: Sequence[T], everything: bool) -> Iterable[T]:
        """The first items of a long list, and then a line that says how many are left out."""
        yield from items if everything else items[:MOST_ROWS]
        if not everything and len(items) > MOST_ROWS:
            self.line(
                ("note", f"... and {len(items) - MOST_ROWS} more; --all or --json lists them"), indent=2
            )

    def _table(self, rows: list[list[list[Styled]]], indent: int) -> None:
        widths = [max(map(_length, column)) for column in zip_longest(*rows, fillvalue=[])]
        room = min(self._width, _WIDEST) - indent - 3 * (len(widths) - 1)
        while sum(widths) > room and max(widths) > _NARROWEST:
            widths[widths.index(max(widths))] -= 1 + (sum(widths) - room) // (2 * len(widths))
        for row in rows:
            cells = [_wrapped(cell, width) for cell, width in zip(row, widths, strict=False)]
            for across in zip_longest(*cells, fillvalue=[]):
                parts: list[Styled] = [("", " " * indent)]
                for cell, width in zip(across, widths, strict=False):
                    parts += [*cell, ("", " " * (width - _length(cell))), ("faint", " | ")]
                self._print(parts[:-1])

    def _print(self, line: list[Styled]) -> None:
        runs = [(style, "".join(word for _, word in run)) for style, run in groupby(line, key=lambda w: w[0])]
        while runs and not runs[-1][1].strip():
            runs.pop()
        text = ""
        for position, (style, words) in enumerate(runs, 1):
            words = printable(words.rstrip() if position == len(runs) else words)
            text += f"\x1b[{_STYLES[style]}m{words}\x1b[0m" if self._colour and style in _STYLES else words
        if self._colour:
            typer.echo(text)  # which also knows the Windows console
        else:
            print(text)


def marked(pieces: Iterable[Piece]) -> list[Styled]:
    runs = groupby(pieces, key=lambda piece: piece.mark)
    return [(mark, _FRAMES[mark].format("".join(piece.text for piece in run))) for mark, run in runs]


def count(number: int, thing: str) -> str:
    return f"{number} {thing}{'' if number == 1 else 's'}"


def _wrapped(parts: Iterable[Words], width: int, hang: int = 0) -> list[list[Styled]]:
    found: list[list[Styled]] = [[]]
    used = 0
    for style, text in (("", part) if isinstance(part, str) else part for part in parts):
        for word in re.findall(r"\S+|\s+", text):
            line = found[-1]
            if not word.isspace() and used + len(word) > width and line and line[-1][1].isspace():
                line.pop()
                found.append([])
                used = hang
            found[-1].append((style, word))
            used += len(word)
    return found


def _length(cell: list[Styled]) -> int:
    return sum(len(text) for _, text in cell)
