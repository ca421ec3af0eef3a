"""One invented release, and its forms as Markdown and as the Register's XML."""

import re
from dataclasses import dataclass, field
from datetime import date

_AGENCY = "SECURITIES AND EXCHANGE COMMISSION"
_SPECIMEN = "SPECIMEN. This document was generated for a benchmark. Nobody filed or issued it."
_MARK = re.compile(r"<sup>(\d+)</sup>")


def spelled(day: date) -> str:
    return f"{day:%B} {day.day}, {day.year}"


@dataclass
class Release:
    number: int
    filing: str
    day: date
    title: str
    paragraphs: list[str] = field(default_factory=lambda: [_SPECIMEN])  # a heading opens with "## "
    notes: list[str] = field(default_factory=list)

    def note(self, text: str) -> str:
        """Add a footnote and return its mark."""
        self.notes.append(text)
        return f"<sup>{len(self.notes)}</sup>"

    def size(self) -> int:
        return sum(map(len, self.paragraphs)) + sum(map(len, self.notes))

    def markdown(self) -> str:
        head = [f"# {_AGENCY}", f"({self._docket()})", spelled(self.day), self.title]
        notes = [f"<sup>{number}</sup> {text}" for number, text in enumerate(self.notes, 1)]
        return "\n\n".join([*head, *self.paragraphs, *notes]) + "\n"

    def xml(self) -> str:
        lines = [
            f'<NOTICE><PREAMB><AGENCY TYPE="S">{_AGENCY}</AGENCY>',
            f"<DEPDOC>[{self._docket().replace('-', '–')}]</DEPDOC>",
            f"<SUBJECT>{self.title}</SUBJECT><DATE>{spelled(self.day)}.</DATE>",
        ]
        for text in self.paragraphs:
            if text.startswith("## "):
                lines.append(f'<HD SOURCE="HD1">{text.removeprefix("## ")}</HD>')
                continue
            lines.append("<P>" + _MARK.sub(r"<SU>\1</SU><FTREF/>", text) + "</P>")
            lines += (
                f"<FTNT><P><SU>{n}</SU> {self.notes[int(n) - 1]}</P></FTNT>" for n in _MARK.findall(text)
            )
        closing = (
            f"[FR Doc. {self.day.year}–{self.number} Filed {self.day.month}–{self.day.day}–{self.day:%y}]"
        )
        return "\n".join([*lines, f"</PREAMB><FRDOC>{closing}</FRDOC></NOTICE>\n"])

    def _docket(self) -> str:
        return f"Release No. 34-{self.number}; File No. {self.filing}"
