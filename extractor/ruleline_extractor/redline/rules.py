"""One side's lines, cut into rules at their headings."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from ruleline_core.body import Role
from ruleline_core.typed_address import FEE_SCHEDULE
from ruleline_extractor.redline.conventions import DASH, WORKS, any_of
from ruleline_extractor.redline.headings import Form, Heading, is_title, read_heading
from ruleline_extractor.redline.items import is_asterisks, opens_footnotes, opens_with_label
from ruleline_extractor.redline.sides import NOTHING, Line, Strand

# "Rules 5.1 - 5.3 No change": it does not say which rules there are, so it gives none.
_UNCHANGED_RULES = re.compile(
    rf"""(?:(?i:rules?|sections?|sec\.|chapters?)\ [\w.-]+|\d{{3}}[\w.]*)\ ?(?:{DASH}|through|to|and)\ ?
    (?:[A-Za-z.]+\ )?[\dIVX][\w.-]*[\ :(]*{any_of("unchanged")}\W*$""",
    re.VERBOSE,
)
_UNCHANGED = re.compile(rf"\W*{any_of('unchanged')}")


_PART = re.compile(r"(?i:part|subchapter|title) (?:[IVXL]+|\d+|[A-Z])\b")
_RULES = re.compile(r"\b(?i:rules|rulebook)\b")
_WORKS = {name: re.compile(pattern, re.IGNORECASE) for name, pattern in WORKS.items()}


@dataclass(slots=True)
class Rule:
    number: str
    form: Form
    heading: Strand = NOTHING
    title: str | None = None
    lines: list[Line] = field(default_factory=list)

    @property
    def is_fee_schedule(self) -> bool:
        return self.number.startswith(FEE_SCHEDULE)


@dataclass(slots=True)
class _Place:
    """The headings above, which an address may need."""

    work: str | None = None  # "By-Laws"
    division: str | None = None
    rule: str | None = None

    def pass_title(self, title: str) -> None:
        work = next((name for name, pattern in _WORKS.items() if pattern.search(title)), None)
        if work or _RULES.search(title):
            self.work = work

    def number(self, heading: Heading) -> str:
        if heading.form is Form.DIVISION or heading.division:
            self.pass_title(heading.title or "")
            division = heading.division or heading.number
            self.division, self.rule = f"{self.work}, {division}" if self.work else division, None
            if heading.form is Form.DIVISION:
                return self.division
        if self.work and not self.division and heading.form in (Form.SECTION, Form.BARE):
            return f"{self.work} Section {heading.number}"
        if heading.form is Form.SECTION:
            is_whole = "." in heading.number and not heading.division and not self.work
            above = None if is_whole else self.rule or self.division
            return f"{above}, Section {heading.number}" if above else f"Section {heading.number}"
        # Some rulebooks count their rules from 1 in each article.
        starts_anew = (self.division or "").startswith("Article") and re.fullmatch(
            r"\d\d?[A-Z]?", heading.number
        )
        self.rule = f"{self.division}, Rule {heading.number}" if starts_anew else heading.number
        return self.rule


def heading_of(line: Line) -> Heading | None:
    return None if "\t" in line.text.strip("\t") else read_heading(line.text.rstrip("\t"))


def split_rules(lines: Iterable[Line], unheaded: str | None = None) -> list[Rule]:
    """The rules in printed order. Lines above the first heading are the rule `unheaded`, if one is given."""
    rules: dict[str, Rule] = {}
    place = _Place()
    rule = None
    if unheaded:
        rule = rules[unheaded] = Rule(unheaded, Form.RULE)
    titles: list[Line] = []
    for line in lines:
        if _UNCHANGED_RULES.match(line.text):
            continue
        heading = heading_of(line)
        if rule and _is_its_title(rule, line, heading):
            rule.title, rule.heading = line.text.removesuffix("."), rule.heading + line.words
        elif heading and _opens_rule(heading, line, rule):
            for title in _take_titles(rule.lines) if rule else titles:
                place.pass_title(title.text if _is_caption(title) else "")
            number = place.number(heading)
            rule = rules.setdefault(
                number, Rule(number, heading.form, line.words[: heading.end], heading.title)
            )
            rule.lines += _run_on(line, heading)
        elif rule:
            if rule.is_fee_schedule and opens_footnotes(line.text):
                rule = rules.get(FEE_SCHEDULE, rule)  # they are the schedule's, not its last section's
            rule.lines.append(line)
        else:
            titles.append(line)
    return list(rules.values())


def _run_on(line: Line, heading: Heading) -> list[Line]:
    rest = line.words[heading.end :].stripped()
    if not rest or heading.end > heading.number_at[1]:
        return [replace(line, words=rest)] if rest else []
    # A heading that points to a paragraph leaves out all that comes before it.
    return [replace(line, words=Strand("***", rest.at[:1] * 3)), replace(line, words=rest)]


def _is_caption(line: Line) -> bool:
    return not (line.is_row or line.text.endswith((".", ":")) or opens_with_label(line.text)) and is_title(
        line.text
    )


def _take_titles(lines: list[Line]) -> list[Line]:
    """Take from the end of a rule the titles of what follows it: "PART V HEARINGS", "Equity Rules"."""
    first = len(lines)
    while first and (is_asterisks(lines[first - 1].text) or _is_caption(lines[first - 1])):
        first -= 1
    opens = (i for i in range(first, len(lines)) if is_asterisks(lines[i].text) or _PART.match(lines[i].text))
    cut = next(opens, len(lines))
    titles = lines[cut:]
    lines[cut:] = [line for line in titles if is_asterisks(line.text)]
    return titles


def _is_its_title(rule: Rule, line: Line, heading: Heading | None) -> bool:
    """Whether the line is the title of a number that stands alone above it."""
    if rule.title or rule.lines or not rule.heading or rule.form is Form.FEE_SCHEDULE or line.is_row:
        return False
    if (heading and heading.form is not Form.FEE_SCHEDULE) or _UNCHANGED.match(line.text):
        return False
    return is_title(line.text) and not (is_asterisks(line.text) or opens_with_label(line.text))


def _opens_rule(heading: Heading, line: Line, current: Rule | None) -> bool:
    if current is None:
        return True
    if heading.form is Form.FEE_SCHEDULE:
        # Inside a rule it is the caption of a table, unless asterisks have closed the rule.
        is_closed = not current.lines or is_asterisks(current.lines[-1].text)
        return current.form is not Form.DIVISION and is_closed and bool(current.lines)
    if current.is_fee_schedule:
        return heading.form in (Form.RULE, Form.SECTION)  # "100 Contracts or More" is no rule
    if heading.form is Form.BARE and line.paragraph.role is not Role.HEADING:
        # "500 Contracts or More" is a caption, unless this rulebook's headings look just so.
        is_alike = current.form is Form.BARE and ("." in current.number) == ("." in heading.number)
        is_closed = not current.lines or is_asterisks(current.lines[-1].text)
        has_stop = line.text[heading.number_at[1] :].startswith(".")
        return has_stop or is_alike or current.number.startswith("IM-") or is_closed
    return True
