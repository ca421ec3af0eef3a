"""Which document a file's text is, and which of its forms counts when several files hold it."""

import hashlib
import re
import zlib
from dataclasses import replace

from ruleline_core.codec import decode, encode
from ruleline_core.document import Document, Kind
from ruleline_core.provision import Mark
from ruleline_core.registry import file_number
from ruleline_graph.database import Database, day_of, iso

_UNIQUE_REFERENCE = re.compile(r"[A-Za-z]+\d{8,}")  # C2018112703; any exchange may have a "2018-12"


def document_id(document: Document) -> str:
    """A readable name that every form of one release shares, and that is safe as a file name."""
    if document.release and not is_exhibit(document):
        return _safe(document.release)
    if document.reference:
        own = _UNIQUE_REFERENCE.fullmatch(document.reference)
        return document.reference if own else _safe(document.sro, document.reference)
    words = "".join(document.body.text.split())
    mark = hashlib.sha256(words.encode(errors="replace")).hexdigest()[:8]
    if document.file_numbers and document.kind not in (Kind.RULEBOOK, Kind.EXCHANGE_NOTICE):
        return _safe(document.file_numbers[0], "exhibit" if is_exhibit(document) else document.kind, mark)
    shown = next((p.new.address.number for p in document.provisions if p.new), None)
    return _safe(document.sro, shown or document.kind, iso(document.dated), mark)


def is_exhibit(document: Document) -> bool:
    return document.kind is Kind.OTHER and bool(document.redlines)


def _safe(*parts: str | None) -> str:
    return re.sub(r"[^A-Za-z0-9.]+", "-", "-".join(filter(None, parts)))


def docket_of(number: str) -> str:
    """What all spellings of a file number share: SR-BOX-2017-36 is also written SR-BOX-2017-036."""
    return re.sub(r"-0+(?=\d+$)", "-", file_number(number) or number).upper()


def own_dockets(document: Document) -> list[str]:
    """The filings that the document is part of. A notice to members or a rulebook only names filings."""
    if document.kind in (Kind.EXCHANGE_NOTICE, Kind.RULEBOOK):
        return []
    return list(dict.fromkeys(map(docket_of, document.file_numbers)))


def rank(document: Document, content_hash: str, name: str) -> str:
    """Sorts the better form last: more marks, then whole, then not scanned. The rest only breaks ties."""
    marks = sum(
        len("".join(segment.text.split()))
        for provision in document.provisions
        for segment in provision.segments
        if segment.mark is not Mark.KEPT
    )
    typed = not any(paragraph.ocr for paragraph in document.body.paragraphs)
    whole = not document.truncated
    return f"{marks:010}{whole:d}{typed:d}{len(document.body.text):010}{content_hash}{name}"


def packed(document: Document) -> bytes:
    return zlib.compress(encode(document), 1)


def best_form(database: Database, document: str) -> tuple[int, Document] | None:
    """The best form and its file. Its place in the Register comes from any form that gives one."""
    forms = database.rows(
        "SELECT rowid, file, published, register FROM forms WHERE document = ? ORDER BY rank DESC", document
    )
    if not forms:
        return None
    data = database.value("SELECT data FROM forms WHERE rowid = ?", forms[0][0])
    return forms[0][1], replace(
        decode(zlib.decompress(data), Document),
        published=day_of(next((form[2] for form in forms if form[2]), None)),
        register=next((form[3] for form in forms if form[3]), None),
    )
