"""Made-up documents, as the extractor would give them."""

import re
from dataclasses import replace
from datetime import date
from itertools import count

from ruleline_core.address import Address
from ruleline_core.amendment import Amendment, Description, Op, Origin
from ruleline_core.body import Body, Quote, Span
from ruleline_core.citation import Authority, Citation, Tense
from ruleline_core.codec import encode
from ruleline_core.document import Document, Hints, Kind, Milestone, Route
from ruleline_core.provision import GAP, Evidence, Provision, Redline, Wording
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.store import Store

HERE = Span(0, 1)
NO_CHANGE = object()
_releases = count(1000)


def on(day):
    return date.fromisoformat(day) if isinstance(day, str) else day


def at(provision):
    """An address; the rulebook is EXAMPLE's unless another is named."""
    return Address(provision if " " in provision else f"EXAMPLE {provision}")


def cited_in(text):
    """`Rule 5.1(a)` and `SAMPLE Rule 2.1`, with the tense that the word before gives."""
    found = re.finditer(
        r"(?:(current|proposed|former) )?(?:(SAMPLE) )?Rule (\d+\.\d+(?:\.\d\d)?(?:\(\w+\))*)", text
    )
    return tuple(
        Citation(
            m[0],
            Span(*m.span()),
            Authority.RULE,
            f"{m[2] or 'EXAMPLE'} {m[3]}",
            Tense(m[1] or "unstated"),
            m.span(),
        )
        for m in found
    )


def wording(address, text, title=None):
    if text is NO_CHANGE:
        return Wording(at(address), None, Evidence.UNKNOWN, title)
    evidence = Evidence.PARTIAL if GAP in (text or "") else Evidence.EXACT
    terms = tuple(re.findall(r'"([^"]+)" means', text or ""))
    return Wording(at(address), text, evidence, title, cited_in(text or ""), terms)


def amend(address, before, after, to=None):
    return Provision(wording(address, before), wording(to or address, after), HERE)


def keep(address, text=NO_CHANGE, to=None):
    return amend(address, text, text, to)


def add(address, text):
    return Provision(None, wording(address, text), HERE)


def delete(address, text):
    return Provision(wording(address, text), None, HERE)


def unmarked(provision):
    """As a converter leaves it when it drops italics."""
    return replace(provision, old=replace(provision.old, evidence=Evidence.PARTIAL), marks_lost=True)


def told(op, address, sentence="The Exchange proposes a change.", to=None):
    return Amendment(
        at(address), op, Origin.NARRATIVE, HERE, to and at(to), explanations=(Quote(sentence, HERE),)
    )


def described(address, tense, sentence):
    return Description(at(address), tense, Quote(sentence, HERE))


def milestone(event, day=None, detail=None, addresses=(), words="As it says."):
    return Milestone(event, on(day), Quote(words, HERE), detail, tuple(map(at, addresses)))


def _amendment(provision):
    old, new = provision.old, provision.new
    if old == new:
        return None
    op = Op.ADD if not old else Op.DELETE if not new else Op.AMEND if old.address == new.address else Op.MOVE
    sides = (new.address if op is Op.MOVE else None, old and old.text, new and new.text)
    return Amendment((old or new).address, op, Origin.REDLINE, HERE, *sides, not provision.marks_lost)


def number(serial):
    return serial if isinstance(serial, str) else f"SR-EXAMPLE-2020-{serial:03}"


def release(serial, kind, dated, *parts, prose="A notice.", **fields):
    """`parts` are provisions, amendments in prose, descriptions and milestones, in any order."""

    def of(shape):
        return tuple(part for part in parts if isinstance(part, shape))

    printed = of(Provision)
    defaults = {
        "sro": "EXAMPLE",
        "file_numbers": (number(serial),) if serial else (),
        "release": f"34-{next(_releases)}",
        "dated": on(dated),
        "redlines": (Redline(printed, HERE),) if printed else (),
        "amendments": (*filter(None, map(_amendment, printed)), *of(Amendment)),
        "descriptions": of(Description),
        "milestones": of(Milestone),
        "citations": tuple(replace(citation, at=None) for citation in cited_in(prose)),
    }
    return Document(kind, Body(prose), **(defaults | fields))


def filing(serial, filed, *parts, route=Route.ON_FILING, **fields):
    """A first notice, which by default binds on the day of filing."""
    kind = Kind.NOTICE if route is Route.APPROVAL else Kind.IMMEDIATELY_EFFECTIVE
    return release(serial, kind, filed, *parts, filed=on(filed), route=route, **fields)


def proposal(serial, filed, *parts, **fields):
    return filing(serial, filed, *parts, route=Route.APPROVAL, **fields)


def exhibit(serial, *parts, prose="Exhibit 5"):
    return release(serial, Kind.OTHER, None, *parts, prose=prose, release=None)


def rulebook(day, texts):
    """`texts` are by address. A rule that is not among them has no words of its own."""
    whole = {at(address).rule: None for address in texts} | {at(a): text for a, text in texts.items()}
    provisions = (keep(address, text) for address, text in whole.items())
    return release(
        None, Kind.RULEBOOK, day, *provisions, prose=repr(texts).replace("Rule ", ""), release=None
    )


def put(store, *documents, path=None, version="1"):
    """One file that holds these documents."""
    return store.put(encode(documents), Hints(path.name if path else "made-up.txt"), version, documents, path)


def compiled(path, documents, corrections=None):
    with Store.open(path) as store:
        for document in documents:
            put(store, document)
        if corrections:
            store.set_corrections("corrections.toml", corrections)
        store.compile()
    return KnowledgeBase.open(path)


def texts(kb, address, day, proposals=()):
    """The provision and all under it, in outline order, by address without the rulebook."""

    def walk(view):
        if view.version:
            yield view.address.partition(" ")[2], view.text
        for child in view.children:
            yield from walk(child)

    return dict(walk(kb.show(at(address), on(day), [number(serial) for serial in proposals])))


def shown(kb, address, day, proposals=()):
    return kb.show(at(address), on(day), [number(serial) for serial in proposals])


def everything(kb):
    """All that a knowledge base answers, to compare two."""
    rules, filings = kb.rules(), list(kb.filings())
    return {
        "histories": [kb.history(rule) for rule in rules],
        "into": [kb.edges_into(rule) for rule in rules],
        "from": [kb.edges_from(source) for source in (*rules, *(found.number for found in filings))],
        "descriptions": [kb.descriptions(rule) for rule in rules],
        "filings": filings,
        "entries": kb.entries(),
        "conflicts": kb.conflicts(),
        "search": [(hit.key, hit.day, round(hit.score, 9)) for hit in kb.search("order", limit=10_000)],
        "fingerprints": (kb.rule_fingerprints(), kb.filing_fingerprints(), kb.document_fingerprints()),
    }
