from datetime import date

from ruleline_core.address import Address
from ruleline_core.amendment import Amendment, Op, Origin
from ruleline_core.body import Body, Span, Style, Styled
from ruleline_core.codec import decode, encode
from ruleline_core.document import Document, Kind


def test_a_document_comes_back_whole_with_its_types():
    document = Document(
        Kind.NOTICE,
        Body("text", styles=(Styled(0, 4, Style.BOLD | Style.UNDERLINE),), pages=((0, 3),)),
        dated=date(2018, 10, 23),
        amendments=(Amendment(Address("EXAMPLE 6.42(a)"), Op.ADD, Origin.REDLINE, Span(0, 4)),),
    )
    decoded = decode(encode(document), Document)
    assert decoded == document
    assert decoded.amendments[0].target.rule == "EXAMPLE 6.42"
