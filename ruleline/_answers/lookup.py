"""`history`, `blame` and `search`."""

from collections.abc import Iterator
from datetime import date

from ruleline import results
from ruleline._answers.subjects import book, store_notes
from ruleline._arguments import one_of
from ruleline._shapes import rules as shape
from ruleline_core.address import Address
from ruleline_core.document import Kind
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Hit, Revision, RuleHistory, View
from ruleline_graph.research.concerned import Scope, pending_targets
from ruleline_graph.research.diff import changes_on
from ruleline_graph.search import PROVISION


def history(kb: KnowledgeBase, address: Address) -> results.History:
    known, today = kb.history(address), date.today()
    holders = {version.lineage: version for version in known.versions if version.address == address}
    # A provision that came from another rule, or left for one, has versions there too.
    elsewhere = {
        there.rule
        for version in holders.values()
        for day in (date.min, date.max)
        if (there := kb.follow(address, version.start or date.min, day).address)
    }
    others = [v for rule in sorted(elsewhere - {address.rule}) for v in kb.history(rule).versions]
    versions = [version for version in (*known.versions, *others) if version.lineage in holders]
    versions.sort(key=lambda version: (version.start or date.min, version.end or date.max))
    scope = Scope([address])
    proposals = (kb.filing(number) for number in known.proposals)
    known_through = max(filter(None, (version.known_through for version in versions)), default=None)
    absent = () if versions else kb.show(address, today).notes
    return results.History(
        address=str(address),
        known_through=known_through,
        versions=tuple(map(shape.version, versions)),
        revisions=tuple(filter(None, (_revision(known, revision, address) for revision in known.revisions))),
        proposals=tuple(
            filing.number
            for filing in proposals
            if any(map(scope.touches, pending_targets(filing, date.max)))
            or any(c.amendment.moved_to and scope.touches(c.amendment.moved_to) for c in filing.changes)
        ),
        notes=tuple(dict.fromkeys((*absent, *shape.currency(known_through, today), *store_notes(kb)))),
    )


def _revision(known: RuleHistory, revision: Revision, address: Address) -> results.Revision | None:
    steps = tuple(
        results.Step(verdict.value, str(old), str(new) if old != new else None)
        for verdict, old, new in changes_on(known, address, revision.day)
    )
    return results.Revision(revision.day, revision.filings, revision.documents, steps) if steps else None


def blame(view: View) -> results.Blame:
    paragraphs = tuple(_paragraphs(view))
    known_through = shape.earliest(paragraph.known_through for paragraph in paragraphs)
    own = paragraphs[0].notes if paragraphs else ()
    notes = (*shape.currency(known_through, view.day), *(note for note in view.notes if note not in own))
    return results.Blame(str(view.address), view.day, known_through, paragraphs, notes)


def _paragraphs(view: View) -> Iterator[results.Version]:
    if view.version:
        yield shape.version(view.version, view.day)
    for child in view.children:
        yield from _paragraphs(child)


def search(
    kb: KnowledgeBase,
    query: str,
    sro: str | None,
    since: date | None,
    until: date | None,
    kind: str | None,
    limit: int,
) -> results.Search:
    query = query.encode(errors="replace").decode()
    kind = one_of("kind", kind, [PROVISION, *Kind]) if kind else None
    hits = kb.search(query, book(kb, sro), since, until, kind, limit)
    return results.Search(query, tuple(_hit(kb, hit) for hit in hits))


def _hit(kb: KnowledgeBase, hit: Hit) -> results.Hit:
    status = None
    source: results.Source | None = results.Source(hit.key, None, None)
    known_through = hit.day
    if hit.kind == PROVISION:
        version = kb.show(Address(hit.key), hit.day or date.min).version
        source = shape.source(version.source) if version and version.source else None
        known_through = version.known_through if version else None
    elif hit.filing:
        filing = kb.filing(hit.filing)
        status, known_through = filing.status(date.today()).value, filing.known_through
    return results.Hit(
        kind=str(hit.kind),
        name=hit.key,
        sro=hit.sro,
        title=hit.title or None,
        filing=hit.filing,
        status=status,
        day=hit.day,
        end=hit.end,
        known_through=known_through,
        snippet=hit.snippet,
        matches=hit.marks,
        score=f"{hit.score:.6f}",
        source=source,
    )
