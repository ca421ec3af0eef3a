"""One side's lines, cut into rules at their headings."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from ruleline_core.body import Role
from ruleline_core.typed_address import FEE_SCHEDULE
from ruleline_extractor.outline import follows, is_first
from ruleline_extractor.redline.conventions import DASH, RULEBOOKS, WORKS, any_of
from ruleline_extractor.redline.headings import Form, Heading, has_verb, is_title, read_heading
from ruleline_extractor.redline.items import is_asterisks, opening_labels, opens_footnotes, opens_with_label
from ruleline_extractor.redline.sides import NOTHING, Line, Strand

# "Rules 5.1 - 5.3 No change": it does not say which rules there are, so it gives none.
_UNCHANGED_RULES = re.compile(
    rf"""(?:(?i:rules?|sections?|sec\.|chapters?)\ [\w.-]+|\d{{3}}[\w.]*)\ ?(?:{DASH}|through|to|and)\ ?
    (?:[A-Za-z.]+\ )?[\dIVX][\w.-]*[\ :(]*{any_of("unchanged")}\W*$""",
    re.VERBOSE,
)
_UNCHANGED = re.compile(rf"\W*{any_of('unchanged')}")


_PINPOINT = re.compile(r"(?:\(\w{1,4}\))+")
_LOOK_BACK = 200  # lines
_FULL_LINE = 45  # capitals
_PART = re.compile(r"(?i:part|subchapter|title|section) (?:[IVXL]+|\d+|[A-Z])\b")
_SUB_RULES_OF = re.compile(rf"[ .•]*{any_of('sub_rules')} to (?P<rule>[\w., -]{{1,40}}?)[.:]?$")
_RULES = re.compile(r"\b(?i:rules|rulebook)\b")
_WORKS = {name: re.compile(pattern, re.IGNORECASE) for name, pattern in (RULEBOOKS | WORKS).items()}


@dataclass(slots=True)
class Rule:
    number: str
    form: Form
    heading: Strand = NOTHING
    title: str | None = None
    lines: list[Line] = field(default_factory=list)
    pinpoints: set[int] = field(default_factory=set)  # the starts of headings such as "Rule 5.2(j)(3). Title"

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
            self.work, self.rule = work, self.rule if work == self.work else None

    def number(self, heading: Heading) -> str:
        if heading.form is Form.DIVISION or heading.division:
            self.pass_title(heading.title or "")
            division = heading.division or heading.number
            self.division, self.rule = f"{self.work}, {division}" if self.work else division, None
            if heading.form is Form.DIVISION:
                return self.division
        if self.work in RULEBOOKS and heading.form is not Form.SECTION:
            self.rule = f"{self.work} {heading.number}"
            return self.rule
        if self.work and not (self.division or self.rule) and heading.form in (Form.SECTION, Form.BARE):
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
    """ "Supplementary Material to Rule 715" names its rule too, and is all left to be read: it ends at 0."""
    if (named := _SUB_RULES_OF.match(line.text)) and (heading := read_heading(named["rule"])):
        start, end = (named.start("rule") + place for place in heading.number_at)
        return replace(heading, number_at=(start, end), title=None, end=0)
    return None if "\t" in line.text.strip("\t") else read_heading(line.text.rstrip("\t"))


def split_rules(lines: Iterable[Line], unheaded: str | None = None) -> list[Rule]:
    """The rules in printed order. Lines above the first heading are the rule `unheaded`, if one is given."""
    rules: dict[str, Rule] = {}
    place = _Place()
    rule = None
    if unheaded:
        rule = rules[unheaded] = Rule(unheaded, Form.RULE)
    titles: list[Line] = []
    host = None  # the rule in whose midst interpretive material stands
    lines = [line for line in lines if not _UNCHANGED_RULES.match(line.text)]
    listed_to = 0
    for index, line in enumerate(lines):
        heading = heading_of(line) if index >= listed_to else None
        if rule and heading and (listed_to := _end_of_cited_rules(rule, heading, lines, index)):
            heading = None
        if rule and host and rule is not host and _resumes(host, rule, line):
            rule = host
        if rule and _is_its_title(rule, line, heading):
            rule.title = " ".join(filter(None, (rule.title, line.text.removesuffix("."))))
            rule.heading += line.words
        elif heading and _opens_rule(heading, line, rule):
            for title in _take_titles(rule.lines) if rule else titles:
                place.pass_title(title.text if _is_caption(title) else "")
            number = place.number(heading)
            rule = rules.setdefault(
                number, Rule(number, heading.form, line.words[: heading.end], heading.title)
            )
            rule.lines += _run_on(line, heading)
            if pinpoint := _PINPOINT.match(line.text, heading.number_at[1]):
                rule.pinpoints.add(line.start)
                place.rule = number + pinpoint[0]
            is_material = host is not None and re.match(rf"IM-{re.escape(host.number)}\b", number)
            host = host if is_material else rule
        elif rule:
            if rule.is_fee_schedule and opens_footnotes(line.text):
                rule = rules.get(FEE_SCHEDULE, rule)  # they are the schedule's, not its last section's
            rule.lines.append(line)
        else:
            titles.append(line)
    return list(rules.values())


def _labels(lines: Sequence[Line]) -> list[str]:
    """The labels that open lines, and those that close their ranges."""
    labels = []
    for line in lines[-_LOOK_BACK:]:
        if opening := opening_labels(line.text):
            labels += [found["label"] for found in opening]
            labels += re.findall(r"\(\w{1,4}\)", line.text) if _UNCHANGED.search(line.text[-20:]) else []
    return labels


def _carries_on(line: Line, above: Sequence[Line]) -> bool:
    opening = opening_labels(line.text)
    return bool(opening) and any(follows(opening[0]["label"], earlier) for earlier in _labels(above))


def _resumes(host: Rule, material: Rule, line: Line) -> bool:
    """Whether a label after "IM-5605-1" and its words carries on Rule 5605, as Nasdaq's do."""
    has_words = any(not is_asterisks(own.text) for own in material.lines)
    if not (has_words and _carries_on(line, host.lines)) or _carries_on(line, material.lines):
        return False
    is_after_gap = is_asterisks(material.lines[-1].text) and _labels(material.lines)
    return not (is_after_gap or is_first(opening_labels(line.text)[0]["label"]))


def _end_of_cited_rules(rule: Rule, first: Heading, lines: Sequence[Line], start: int) -> int:
    """Where the lines end that only cite other rules, as a list after a colon does; 0 for a true heading."""
    is_sentence = not first.title and has_verb(lines[start].text) and first.end > first.number_at[1]
    above = rule.lines[-1].text if rule.lines else "***"
    if is_asterisks(above) or not (above.endswith(":") or is_sentence):
        return 0
    end = start
    while end < len(lines) and (heading := heading_of(lines[end])) and heading.form in (Form.RULE, Form.BARE):
        end += 1
    if end == len(lines) or is_asterisks(lines[end].text):
        return end if end - start > 1 else 0
    return end if end > start and _carries_on(lines[end], rule.lines) else 0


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
    """Whether the line is the title of a number that stands alone above it, or the rest of a long title."""
    if rule.title and not (len(rule.title) > _FULL_LINE and rule.title.isupper() and line.text.isupper()):
        return False
    if rule.lines or not rule.heading or rule.form is Form.FEE_SCHEDULE or line.is_row:
        return False
    if (heading and heading.form is not Form.FEE_SCHEDULE) or _UNCHANGED.match(line.text):
        return False
    return is_title(line.text) and not (is_asterisks(line.text) or opens_with_label(line.text))


def _opens_rule(heading: Heading, line: Line, current: Rule | None) -> bool:
    if current is None:
        return True
    if not heading.end:
        return current.number.rpartition(" ")[2] != heading.number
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
