"""The public shape of what is read from a file."""

from typing import Any

from ruleline import results
from ruleline_core.amendment import Amendment
from ruleline_core.body import Span
from ruleline_core.document import Caveat, Document


def document(read: Document, with_body: bool) -> results.Document:
    return results.Document(
        kind=read.kind.value,
        sro=read.sro,
        file_numbers=read.file_numbers,
        release=read.release,
        reference=read.reference,
        title=read.title,
        dated=read.dated,
        filed=read.filed,
        published=read.published,
        register=read.register,
        truncated=read.truncated,
        footnotes=tuple(results.Footnote(n.number, n.text, *_place(n.span)) for n in read.footnotes),
        provisions=tuple(
            results.PrintedProvision(
                str(new.address), new.title, new.text, new.evidence.value, *_place(p.span)
            )
            for p in read.provisions
            if (new := p.new)
        ),
        amendments=tuple(results.Amendment(**amendment_fields(change)) for change in read.amendments),
        citations=tuple(
            results.Citation(
                cited.text,
                plain(cited.target),
                plain(within),
                cited.authority.value,
                cited.tense.value,
                cited.repair,
                cited.url,
                *_place(cited.span),
            )
            for cited, within in read.all_citations()
        ),
        relations=tuple(
            results.Relation(r.kind.value, str(r.source), str(r.target), r.quote.text, *_place(r.quote.span))
            for r in read.relations
        ),
        warnings=tuple(map(_warning, read.warnings)),
        body=read.body.text if with_body else None,
    )


def amendment_fields(change: Amendment) -> dict[str, Any]:
    return {
        "target": str(change.target),
        "op": change.op.value,
        "moved_to": plain(change.moved_to),
        "source": change.origin.value,
        "before": change.before,
        "after": change.after,
        "before_certain": change.before_certain,
        "values": tuple(results.Value(value.old, value.new, value.unit) for value in change.values),
        "explanations": tuple(quote.text for quote in change.explanations),
        "page": change.span.page,
        "span": (change.span.start, change.span.end),
    }


def plain(name: str | None) -> str | None:
    """An `Address` is private, so it leaves as a plain string."""
    return None if name is None else str(name)


def _place(span: Span) -> tuple[int | None, tuple[int, int]]:
    return span.page, (span.start, span.end)


def _warning(caveat: Caveat) -> str:
    span = caveat.span
    if span is None:
        return caveat.message
    return f"{caveat.message} ({f'page {span.page}, ' if span.page else ''}character {span.start})"
