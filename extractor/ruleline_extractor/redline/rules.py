"""One side's lines, cut into rules at their headings."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from ruleline_core.body import Role
from ruleline_extractor.redline.conventions import DASH, any_of
from ruleline_extractor.redline.headings import Form, Heading, is_title, read_heading
from ruleline_extractor.redline.items import is_asterisks, opens_with_label
from ruleline_extractor.redline.sides import NOTHING, Line, Strand

# "Rules 5.1 - 5.3 No change": it does not say which rules there are, so it gives none.
_UNCHANGED_RULES = re.compile(
    rf"""(?:(?i:rules?|sections?|sec\.|chapters?)\ [\w.-]+|\d{{3}}[\w.]*)\ ?(?:{DASH}|through|to|and)\ ?
    (?:[A-Za-z.]+\ )?[\dIVX][\w.-]*[\ :(]*{any_of("unchanged")}\W*$""",
    re.VERBOSE,
)
_UNCHANGED = re.compile(rf"\W*{any_of('unchanged')}")


@dataclass(slots=True)
class Rule:
    number: str
    form: Form
    heading: Strand = NOTHING
    title: str | None = None
    lines: list[Line] = field(default_factory=list)

    @property
    def is_fee_schedule(self) -> bool:
        return self.form is Form.FEE_SCHEDULE


@dataclass(slots=True)
class _Place:
    """The headings above, which a section's address needs."""

    division: str | None = None
    rule: str | None = None

    def number(self, heading: Heading) -> str:
        if heading.form is Form.DIVISION:
            self.division, self.rule = heading.number, None
            return heading.number
        self.division = heading.division or self.division
        if heading.form is Form.SECTION:
            above = heading.division or (None if "." in heading.number else self.rule or self.division)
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
    for line in lines:
        if _UNCHANGED_RULES.match(line.text):
            continue
        heading = heading_of(line)
        if rule and _is_its_title(rule, line, heading):
            rule.title, rule.heading = line.text.removesuffix("."), rule.heading + line.words
        elif heading and _opens_rule(heading, line, rule):
            number = place.number(heading)
            rule = rules.setdefault(
                number, Rule(number, heading.form, line.words[: heading.end], heading.title)
            )
            if rest := line.words[heading.end :].stripped():
                rule.lines.append(replace(line, words=rest))
        elif rule:
            rule.lines.append(line)
    return list(rules.values())


def _is_its_title(rule: Rule, line: Line, heading: Heading | None) -> bool:
    """Whether the line is the title of a number that stands alone above it."""
    if rule.title or rule.lines or not rule.heading or rule.is_fee_schedule or line.is_row:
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
        return heading.form is Form.RULE  # its own sections and figures are not rules
    if heading.form is Form.BARE and current.form is Form.SECTION and line.paragraph.role is not Role.HEADING:
        return line.text[heading.number_at[1] :].startswith(".")
    return True
