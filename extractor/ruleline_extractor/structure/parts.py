"""The parts of a release or a Form 19b-4, from the headings that the SEC's forms prescribe."""

import re

from ruleline_core.body import Part
from ruleline_core.dates import DATE
from ruleline_extractor.paragraphs import is_running_head, is_title
from ruleline_extractor.structure.header import is_agency, is_release_line, is_title_line

_NUMBER = r"(?:Item\ )?\(?(?:[IVX]{1,4}|[A-Za-z]|\d{1,2})[.)]\ ?"
_STATEMENT = r"(?:[\w’'–\ -]{0,40}\ )?Statements?\ (?:of|on|Regarding)\ (?:the\ )?"
_HEADINGS = {
    Part.INTRODUCTION: r"Introduction",
    Part.TERMS: rf"{_STATEMENT}Terms\ of | Text\ of\ (?:the\ )?Proposed\ Rule\ Change\W*$",
    Part.PURPOSE: rf"""{_STATEMENT}Purpose | Purpose\W*$ | Purpose\ of\ the\ (?:Propos|Amendment)
        | (?:[\w’'\ ]{{0,30}}\ )?(?:Description|Summary)\ of\ (?:the\ )?
          (?:\w+\ )?(?:Propos|Amendment|Advance)
        | (?<=[IV]\.\ )(?:Description | Background(?:\ and\ Description.*)?
                       | (?:[\w’']+\ ){{0,2}}(?:Proposal|Proposed\ Rule\ Change)s?)$""",
    Part.BASIS: r"(?:Statutory\ )?Basis\W*$",
    Part.COMPETITION: rf"{_STATEMENT}Burden\ on",
    Part.COMMENTS: rf"""{_STATEMENT}Comments | Summary\ of\ (?:the\ )?Comment
        | Comments?\ (?:Letters|Received)""",
    Part.EFFECTIVENESS: r"Date\ of\ Effectiveness | Basis\ for\ Summary\ Effectiveness",
    Part.SOLICITATION: r"""(?:Commission[’']s\ )?Solicitation\ of\ Comments
        | (?:Procedure:\ )?Request\ for\ Written\ Comments""",
    Part.DISCUSSION: r"""Discussion | Commission(?:[’']s)?\ Findings | Proceedings\ to\ Determine
        | Suspension\ of\ the\ Proposed | Accelerated\ Approval""",
    Part.CONCLUSION: r"Conclusion",
    Part.OTHER: r"""Procedures\ of\ the\ Self | Extension\ of\ Time\ Period | Exhibits\W*$
        | Proposed\ Rule\ Change\ Based\ on""",
}
_ANY_HEADING = "|".join(f"(?P<{part.name}>{words})" for part, words in _HEADINGS.items())
_HEADING = re.compile(rf"(?P<number>{_NUMBER})?(?:{_ANY_HEADING})", re.VERBOSE | re.IGNORECASE)
_ROMAN = re.compile(r"[IVX]+\.")
_EXHIBIT = re.compile(r"(?:EXHIBIT|Exhibit|APPENDIX|Appendix|ANNEX|Annex) (?:\d{1,2}[A-Za-z]?|[A-Z])\b(.*)")
_SIGNATURE = re.compile(r"(?:For|By) the Commission[,.]|For the Commission by")
_FORM = re.compile(
    r"""(?:.{0,80}\ )?Form\ 19b[-–]4(?:\ .{0,60})?$
      | (?:Item\ )?1\.\ Text\ of\ (?:the\ )?Proposed\ Rule\ Change
      | (?:.{0,60}\ )?Exhibit\ 1A?$""",
    re.VERBOSE | re.IGNORECASE,
)
_DATE_LINE = re.compile(rf"(?:Dated?: )?{DATE}\.?")
_LONGEST_HEADING = 260
# These words also head sections of a rule, or of a long order's discussion.
_NEEDS_ROMAN = {Part.INTRODUCTION, Part.CONCLUSION, Part.DISCUSSION}


def is_form_sign(text: str) -> bool:
    """Whether it belongs to a Form 19b-4's cover or frame."""
    return len(text) < 160 and bool(_FORM.match(text))


def is_signature(text: str) -> bool:
    return bool(_SIGNATURE.match(text))


def is_exhibit_heading(text: str) -> bool:
    """Whether it names an exhibit and says nothing else, unless the filing's number."""
    found = _EXHIBIT.match(text)
    return bool(found and not found[1].strip(" .:")) or ("exhibit" in text.lower() and is_running_head(text))


def release_parts(texts: list[str]) -> list[Part]:
    parts = []
    part = Part.HEADER if any(is_release_line(t) or is_title_line(t) for t in texts[:8]) else Part.OTHER
    is_signed = is_statement = False
    for text in texts:
        if part is Part.HEADER and not _is_of_header(text):
            part = Part.INTRODUCTION
        if part is Part.EXHIBIT:
            part = Part.OTHER if text.startswith("[FR Doc") else part
        elif is_signature(text):
            part, is_signed = Part.OTHER, True
        elif is_signed:
            part = Part.EXHIBIT if _EXHIBIT.match(text) or is_exhibit_heading(text) else part
        elif text.upper() == "EXHIBIT 5":
            part = Part.EXHIBIT
        elif part is not Part.HEADER:
            following = _part_after(text, part)
            is_statement |= following is Part.PURPOSE and following is not part and "Statement" in text
            # The filer's statement of purpose may have its own "I. Introduction" and "II. Discussion".
            is_subheading = is_statement and part is Part.PURPOSE and following in _NEEDS_ROMAN
            part = part if is_subheading else following
        parts.append(part)
    return parts


def form_parts(texts: list[str]) -> list[Part]:
    """The cover lists the exhibits and Item 11 does so again; neither list opens one."""
    parts = []
    part = Part.HEADER
    has_items = False
    for text in texts:
        following = _part_after(text, part)
        if following is Part.TERMS and not has_items and not _ROMAN.match(text):
            part, has_items = following, True
        elif is_exhibit_heading(text) or is_release_line(text):
            part = Part.EXHIBIT
        elif part not in (Part.HEADER, Part.EXHIBIT):
            part = following
        parts.append(part)
    return parts


def draft_parts(texts: list[str]) -> list[Part]:
    """A file that opens with Exhibit 1 has only the draft notice to say what the filing does."""
    start = next((index for index, text in enumerate(texts) if is_release_line(text)), 0)
    return [Part.HEADER] * start + release_parts(texts[start:])


def _is_of_header(text: str) -> bool:
    if is_agency(text) or is_release_line(text) or is_title_line(text) or _DATE_LINE.fullmatch(text):
        return True
    return is_title(text) and not text.endswith((".", ":")) and not _HEADING.match(text)


def _part_after(text: str, part: Part) -> Part:
    found = _HEADING.match(text) if len(text) < _LONGEST_HEADING else None
    if not found or not found.lastgroup:
        return part
    named = Part[found.lastgroup]
    is_roman = bool(_ROMAN.match(text))
    if not is_roman and not is_title(text):
        return part
    if named in _NEEDS_ROMAN and not is_roman and (found["number"] or part is Part.TERMS):
        return part
    if part is Part.DISCUSSION and not is_roman and found["number"]:
        return part
    if named in (Part.PURPOSE, Part.BASIS) and part is Part.TERMS and len(text) < 24:
        return part  # "(a) Purpose." in printed rule text
    return Part.PURPOSE if named is Part.TERMS and part is Part.PURPOSE else named
