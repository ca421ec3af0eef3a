"""Working off what is pending. Each unit replaces its own rows, so the result is that of a clean compile."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import date

from ruleline_core.address import Address
from ruleline_core.citation import Authority
from ruleline_core.codec import decode, encode
from ruleline_core.document import Document, Event, Kind
from ruleline_graph import search
from ruleline_graph.corrections import Corrections, read_corrections
from ruleline_graph.database import Database, digest, iso
from ruleline_graph.docket import Docket, docket_from, renumberings, start_of_notice
from ruleline_graph.family import CompiledRule, cited_in, compile_family, family_of
from ruleline_graph.forms import best_form, docket_of, own_dockets
from ruleline_graph.life import Paper
from ruleline_graph.lineage import Stay
from ruleline_graph.pending import Stage, mark
from ruleline_graph.records import Edge, EdgeKind, Entry, Version
from ruleline_graph.terms import PLURALS, Glossary, definers

UNITS_PER_COMMIT = 500  # a day's filings appear all at once; a whole archive can be resumed
_RENUMBERINGS = "corrections"  # the docket of the user's renumberings
_RULE_TABLES = ("rules", "versions", "trails", "addresses", "recovered", "terms")


def compile_pending(db: Database, progress: Callable[[str, int, int], None] | None, last: Stage) -> None:
    done: dict[Stage, int] = defaultdict(int)
    finished = False
    while not finished:
        with db.transaction():
            compiler, room = _Compiler(db), UNITS_PER_COMMIT
            while room and (first := db.value("SELECT min(stage) FROM pending WHERE stage <= ?", last.value)):
                stage = Stage(first)
                total = done[stage] + db.value("SELECT count(*) FROM pending WHERE stage = ?", first)
                for key in db.column("SELECT key FROM pending WHERE stage = ? LIMIT ?", first, room):
                    compiler.work(stage, key)
                    done[stage] += 1
                    room -= 1
                    if progress:
                        progress(stage.name.lower(), done[stage], total)
            finished = room > 0


class _Compiler:
    """It lives for one transaction, since another writer may come between two."""

    def __init__(self, db: Database) -> None:
        self._db = db
        self._glossaries: dict[str, Glossary] = {}
        self._corrections = self._take_corrections()

    def work(self, stage: Stage, key: str) -> None:
        if not self._db.rows("DELETE FROM pending WHERE stage = ? AND key = ? RETURNING 1", stage.value, key):
            return  # it was compiled with its family
        if stage is Stage.DOCUMENTS:
            self._document(key)
        elif stage is Stage.FILINGS:
            self._docket(key)
        elif stage is Stage.TERMS:
            self._terms(Address(key))
        elif stage is Stage.RULES or self._cited(key) != self._db.value(
            "SELECT cited FROM rules WHERE rule = ?", key
        ):
            self._family(key)

    def _take_corrections(self) -> Corrections:
        db = self._db
        texts = db.column("SELECT toml FROM corrections ORDER BY name")
        applied = json.loads(
            db.value("SELECT value FROM settings WHERE name = 'corrections-applied'") or "[]"
        )
        corrections = read_corrections(*texts)
        if texts != applied:
            db.run("INSERT OR REPLACE INTO settings VALUES ('corrections-applied', ?)", json.dumps(texts))
            for stated in (corrections, read_corrections(*applied)):
                numbers = (docket_of(dated.filing.partition("@")[0]) for dated in stated.dates)
                mark(db, Stage.FILINGS, [_RENUMBERINGS, *numbers])
                for name in (cited.document for cited in stated.citations):
                    asked = "SELECT document FROM ties WHERE docket = ? OR document = ?"
                    mark(db, Stage.DOCUMENTS, db.column(asked, docket_of(name), name))
        return corrections

    def _load(self, name: str) -> tuple[int, Document] | None:
        found = best_form(self._db, name)
        return found and (found[0], self._corrections.applied(name, found[1]))

    def _document(self, name: str) -> None:
        db = self._db
        mark(db, Stage.FILINGS, db.column("DELETE FROM ties WHERE document = ? RETURNING docket", name))
        db.run("DELETE FROM entries WHERE id = ?", name)
        found = self._load(name)
        if found is None:
            return search.index(db, name, [])
        file, d = found
        file_name = db.value("SELECT name FROM files WHERE id = ?", file)
        facts = (d.kind, d.sro, d.title, d.dated, d.file_numbers, d.release, d.truncated)
        entry = encode(Entry(name, *facts, file_name, start_of_notice(d), d.also_for))
        db.insert("entries", [(name, d.kind.value, d.sro, digest(entry + encode(d)), entry)])
        ties = dict.fromkeys(_named_dockets(d), False) | dict.fromkeys(own_dockets(d) or [name], True)
        db.insert("ties", ((docket, name, own) for docket, own in ties.items()))
        mark(db, Stage.FILINGS, ties)
        filing = d.file_numbers[0] if own_dockets(d) else None
        item = search.Searchable(
            d.kind.value, name, d.sro, d.dated, None, filing, d.title or name, d.body.text
        )
        return search.index(db, name, [item])

    def _docket(self, key: str) -> None:
        db = self._db
        papers: dict[bool, list[Paper]] = {True: [], False: []}
        for name, own in db.rows("SELECT document, own FROM ties WHERE docket = ?", key):
            if found := self._load(name):
                papers[bool(own)].append(Paper(name, found[1]))
        if key == _RENUMBERINGS:
            docket = renumberings(self._corrections)
        else:
            docket = docket_from(key, papers[True], papers[False], self._corrections)
        db.run("DELETE FROM filings WHERE docket = ?", key)
        for filing in docket.filings:
            data = encode(filing)
            texts = sum(
                db.value("SELECT digest FROM entries WHERE id = ?", name) for name in filing.documents
            )
            day = filing.filed.day if filing.filed else filing.known_through
            db.insert("filings", [(filing.number, key, filing.sro, iso(day), digest(data) + texts, data)])
        db.run("DELETE FROM accounts WHERE origin = ?", key)
        accounts = ((rule, encode(told)) for rule, told in docket.accounts.items())
        db.insert("accounts", ((rule, key, digest(data), data) for rule, data in accounts))
        self._write_edges(key, docket.edges)
        self._write_steps(key, docket)

    def _write_steps(self, key: str, docket: Docket) -> None:
        db = self._db
        steps = {(str(rule), encode(own)) for rule, own in docket.steps.items()}
        earlier = set(db.rows("DELETE FROM steps WHERE origin = ? RETURNING rule, data", key))
        db.insert("steps", ((rule, key, data) for rule, data in steps))
        edits = (edit for own in docket.steps.values() for step in own for edit in step.edits)
        pairs = {(str(e.old.rule), str(e.new.rule)) for e in edits if e.old and e.new and e.old != e.new}
        crossings = {pair for a, b in pairs if a != b for pair in ((a, b), (b, a))}
        crossed = set(db.rows("DELETE FROM crossings WHERE origin = ? RETURNING rule, other", key))
        db.insert("crossings", ((*pair, key) for pair in crossings))
        mark(db, Stage.RULES, (row[0] for row in (*(steps ^ earlier), *(crossings ^ crossed))))
        cited = {(str(c.address.rule), str(c.address), c.term, iso(c.day)) for c in docket.cited}
        before = set(db.rows("DELETE FROM cited WHERE origin = ? RETURNING rule, address, term, day", key))
        db.insert("cited", ((*row, key) for row in cited))
        mark(db, Stage.CITED, {row[0] for row in cited ^ before})

    def _cited(self, rule: str) -> int:
        return digest(encode(cited_in(self._db, rule)))

    def _family(self, key: str) -> None:
        db = self._db
        family = family_of(db, key)
        compiled = compile_family(db, family)
        trails: dict[str, list[Stay]] = defaultdict(list)
        for stay in (stay for found in compiled.values() for stay in found.stays):
            trails[stay.lineage].append(stay)
        shapes = {
            lineage: digest(encode([(s.address, s.start, s.end, s.ended_by) for s in stays]))
            for lineage, stays in trails.items()
        }
        for rule in family:
            db.run("DELETE FROM pending WHERE stage IN (?, ?) AND key = ?", Stage.RULES, Stage.CITED, rule)
            terms = set(db.rows("SELECT term, data FROM terms WHERE rule = ?", rule))
            for table in _RULE_TABLES:
                db.run(f"DELETE FROM {table} WHERE rule = ?", rule)
            found = compiled.get(rule)
            versions = found.history.versions if found else ()
            if found:
                self._write_rule(rule, found, shapes)
            self._write_edges(rule, found.edges if found else [])
            search.index(db, rule, _searchable(versions))
            defined = {(term, encode(known)) for term, known in definers(versions).items()}
            db.insert("terms", ((rule, rule.book, *row) for row in defined))
            spellings = {row[0] + plural for row in terms ^ defined for plural in PLURALS}
            users = {
                user for spelling in spellings for user in search.provisions_with(db, rule.book, spelling)
            }
            mark(db, Stage.TERMS, {rule, *(Address(user).rule for user in users)})

    def _write_rule(self, rule: Address, found: CompiledRule, shapes: dict[str, int]) -> None:
        db, versions = self._db, found.history.versions
        head, rows = encode(replace(found.history, versions=())), [encode(version) for version in versions]
        title = next((v.title for v in reversed(versions) if v.title and v.address == rule), None)
        steps = db.column("SELECT data FROM steps WHERE rule = ? ORDER BY origin", rule)  # for the proposals
        whole = digest(b"".join([head, *rows, *steps]))
        db.insert("rules", [(rule, rule.book, title, self._cited(rule), whole, head)])
        db.insert(
            "versions",
            ((rule, n, v.address, iso(v.start), iso(v.end), rows[n]) for n, v in enumerate(versions)),
        )
        db.insert(
            "trails",
            ((rule, s.lineage, s.address, iso(s.start), iso(s.end), s.ended_by) for s in found.stays),
        )
        addresses = dict.fromkeys((rule, *found.proposed), 0)
        for stay in found.stays:
            addresses[stay.address] = (addresses.get(stay.address, 0) + shapes[stay.lineage]) % 2**40
        db.insert("addresses", ((a, rule, a.partition(" ")[2], shape) for a, shape in addresses.items()))
        db.insert("recovered", ((rule, *row) for row in found.recovered))

    def _terms(self, rule: Address) -> None:
        if rule.book not in self._glossaries:
            self._glossaries = {rule.book: Glossary(self._db, rule.book)}  # rules come book by book
        rows = self._db.column("SELECT data FROM versions WHERE rule = ? ORDER BY position", rule)
        self._write_edges(
            f"terms of {rule}", self._glossaries[rule.book].uses([decode(r, Version) for r in rows])
        )

    def _write_edges(self, origin: str, edges: Iterable[Edge]) -> None:
        self._db.run("DELETE FROM edges WHERE origin = ?", origin)
        rows = []
        for data, edge in {encode(edge): edge for edge in edges}.items():
            from_document = edge.kind in (EdgeKind.AMENDS, EdgeKind.MENTIONS)
            source = edge.source if from_document else Address(edge.source).rule
            rows.append((origin, source, edge.target.rule, edge.target, edge.kind.value, digest(data), data))
        self._db.insert("edges", rows)


def _named_dockets(document: Document) -> list[str]:
    """The other filings whose dates this document can settle: by refiling one, or announcing its start."""
    numbers = [milestone.detail for milestone in document.milestones if milestone.event is Event.REPLACES]
    if document.kind is Kind.EXCHANGE_NOTICE:
        numbers += (c.target for c in document.citations if c.authority is Authority.FILING)
    return [docket_of(number) for number in numbers if number]


def _searchable(versions: Sequence[Version]) -> list[search.Searchable]:
    """Each text once, for as long as it stands at its address."""
    items: list[search.Searchable] = []
    for v in versions:
        last = items[-1] if items else None
        if last and (last.key, last.text, last.end or date.max) == (v.address, v.text or "", v.start):
            items[-1] = replace(last, end=v.end)
        elif v.text or v.title:
            title = f"{v.address} {v.title}" if v.title else str(v.address)
            items.append(
                search.Searchable(
                    search.PROVISION,
                    str(v.address),
                    v.address.book,
                    v.start,
                    v.end,
                    v.filing,
                    title,
                    v.text or "",
                )
            )
    told = {(v.address, passage.text): None for v in versions for passage in v.descriptions}
    return items + [
        search.Searchable(search.DESCRIPTION, str(a), a.book, None, None, None, "", text) for a, text in told
    ]
