"""HTML, as exchanges' sites, the Federal Register and word processors write it."""

import re

from selectolax.lexbor import LexborHTMLParser

from ruleline_core.errors import Refused
from ruleline_extractor.limits import TOO_DEEP
from ruleline_extractor.readers.decoding import decode
from ruleline_extractor.readers.docx.flow import file_number_heading, finished
from ruleline_extractor.readers.html.page import Page
from ruleline_extractor.reading import Reading

_XHTML = re.compile(r"<\?xml|/1999/xhtml")
_EMPTY_ELEMENT = re.compile(r"<(?!br\b)([A-Za-z][\w:]*+)([^<>]*)/>")
# Any element but those that hold nothing, or that the next of their kind closes.
_CONTAINER = re.compile(
    r"""<(/?)(?!(?:a|p|li|d[dt]|t[dhr]|tbody|option|[bh]r|wbr|img|input|col|area|link|meta)[\s/>])
        [a-z][^<>]*+(?<!/)>""",
    re.IGNORECASE | re.VERBOSE,
)
_PAGE_OPENS = re.compile(r"<(?:html|body)[\s>]", re.IGNORECASE)
_PAGE_CLOSES = re.compile(r"</(?:html|body)\s*>", re.IGNORECASE)
_CLOSES_PARAGRAPH = re.compile(r"</p>", re.IGNORECASE)
_BRACKETED_MARK = re.compile(r"(<sup\b[^<>]*>)\s*\[\s*(<a\b[^<>]*>[^<>]*</a>)\s*\](?=\s*</sup>)", re.I)
_MARKING_CLASS = re.compile(
    r"underl|strik|italic|insert|delet|\b(?:ins|del|add(?:ed|ition)?)\b", re.IGNORECASE
)
_UNCLOSED = 10_000  # far over the limit of depth, since old pages leave tags open that the parser closes
_HEAD = 4096


def read_html(data: bytes) -> Reading:
    """Read a page as a browser shows it, less its navigation, or raise `Refused`."""
    source = decode(data)
    _check_depth(source)
    ending = _check_end(source)
    if _XHTML.search(source, 0, _HEAD):  # to an HTML parser, <u/> would underline the rest of the page
        source = _EMPTY_ELEMENT.sub(r"<\1\2></\1>", source)
    # The brackets round a linked footnote mark are no deletion.
    tree = LexborHTMLParser(_BRACKETED_MARK.sub(r"\1\2", source))
    page = Page(tree)
    blocks = finished(page.blocks)
    if not blocks:
        raise Refused("the HTML page has no text; if a script fills it in, save it from a browser")
    heading = next(filter(None, map(file_number_heading, page.margins)), [])
    return Reading("html", (*heading, *blocks), warnings=ending + _warnings(tree))


def _warnings(tree: LexborHTMLParser) -> tuple[str, ...]:
    """Say so where a style sheet that is not in the file seems to set labels or marks."""
    if not tree.css_first("link[rel=stylesheet]"):
        return ()
    classes = (span.attributes.get("class") or "" for span in tree.css("span[class]:not([style])"))
    lists = set(tree.css("ol:not([type], [style])")) - set(tree.css("nav ol"))
    if lists or any(map(_MARKING_CLASS.search, classes)):
        return ("the page links a style sheet that was not loaded, so list labels or marks may differ",)
    return ()


def _check_end(source: str) -> tuple[str, ...]:
    """HTML may leave out its end tags, so only a page that writes them is known to be cut short."""
    if not _PAGE_OPENS.search(source) or _PAGE_CLOSES.search(source) or not _CLOSES_PARAGRAPH.search(source):
        return ()
    if not source.rstrip().endswith(">"):
        raise Refused("the HTML page is truncated: its end is missing; download it again")
    return ("the page has no closing </body> or </html>, so it may be truncated",)


def _check_depth(source: str) -> None:
    """Refuse before parsing, which takes time by the square of the depth."""
    depth = 0
    for tag in _CONTAINER.finditer(source):
        depth = max(depth - 1, 0) if tag[1] else depth + 1
        if depth > _UNCLOSED:
            raise Refused(TOO_DEEP)
