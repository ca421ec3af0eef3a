"""The read side. Each query reads only the rows that it needs."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Self

from ruleline_core.address import Address
from ruleline_core.amendment import Op
from ruleline_core.codec import decode
from ruleline_core.document import Document, Kind
from ruleline_core.errors import NotFound
from ruleline_core.registry import find_sro
from ruleline_graph import fingerprints, search, view
from ruleline_graph.corrections import Corrections, read_corrections
from ruleline_graph.database import Database, StoreError, iso
from ruleline_graph.forms import best_form, docket_of
from ruleline_graph.lineage import Trails
from ruleline_graph.records import (
    Account,
    Change,
    Edge,
    EdgeKind,
    Entry,
    Fate,
    Filing,
    Finding,
    Hit,
    RuleHistory,
    Version,
    View,
)
from ruleline_graph.resolve import resolve_address, resolve_filing

if TYPE_CHECKING:
    from networkx import MultiDiGraph


class KnowledgeBase:
    """A compiled knowledge base. Opening one never creates or migrates a file."""

    def __init__(self, database: Database) -> None:
        self._db = database
        self._seen: tuple[int, Trails] | None = None

    @classmethod
    def open(cls, path: str | Path) -> Self:
        return cls(Database.for_reading(Path(path)))

    def close(self) -> None:
        self._db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def path(self) -> Path:
        return self._db.path

    def unfinished(self) -> bool:
        """Whether an ingest is running or was cut short, so that answers may lack some documents."""
        asked = (
            "SELECT EXISTS (SELECT 1 FROM pending) OR EXISTS (SELECT 1 FROM files WHERE extractor IS NULL)"
        )
        return bool(self._db.value(asked))

    def resolve(self, typed: str) -> Address:
        """The address that is meant. It is known if a provision ever had it, or a proposal would give it."""
        return resolve_address(self._db, typed)

    def books(self) -> list[str]:
        return self._db.column("SELECT DISTINCT book FROM rules ORDER BY book")

    def rules(self, book: str | None = None) -> list[Address]:
        """Every rule that is shown, described, cited or proposed, in natural order."""
        return list(self.titles(book))

    def titles(self, book: str | None = None) -> dict[Address, str | None]:
        """The rules as in `rules`, each with its latest known title."""
        asked = "SELECT rule, title FROM rules"
        rows = self._db.rows(f"{asked} WHERE book = ?", _code(book)) if book else self._db.rows(asked)
        return dict(sorted(((Address(rule), title) for rule, title in rows), key=lambda row: row[0].sort_key))

    def rules_with(self, book: str, phrase: str) -> list[Address]:
        """The rules whose text, title or descriptions have ever held these words, in any case or number."""
        found = {Address(address).rule for address in search.provisions_with(self._db, _code(book), phrase)}
        return sorted(found, key=lambda rule: rule.sort_key)

    def history(self, rule: Address, proposals: Sequence[str] = ()) -> RuleHistory:
        """The rule that holds this address. The filings in `proposals` count as in force on every day."""
        rule = Address(rule).rule
        head = self._head(rule)
        if tried := self._tried(head, proposals):
            from ruleline_graph.family import history_with

            return history_with(self._db, rule, tried)
        rows = self._db.column("SELECT data FROM versions WHERE rule = ? ORDER BY position", rule)
        return replace(head, versions=tuple(decode(data, Version) for data in rows))

    def show(self, address: Address, day: date, proposals: Sequence[str] = ()) -> View:
        address = Address(address)
        head = self._head(address.rule)
        if tried := self._tried(head, proposals):
            versions = self.history(address, tried).on(day)
        else:
            rows = self._db.column(
                """SELECT data FROM versions WHERE rule = ?1 AND substr(address, 1, length(?2)) = ?2
                AND (start IS NULL OR start <= ?3) AND (end IS NULL OR end > ?3) ORDER BY position""",
                *(address.rule, address, iso(day)),
            )
            versions = tuple(decode(data, Version) for data in rows)
        shown = view.tree(address, day, versions)
        shown = shown or View(address, day, None, self._absence(address, day, head, tried))
        if self.unfinished():
            return replace(shown, notes=(*shown.notes, "An ingest is unfinished; documents may be missing."))
        return shown

    def follow(self, address: Address, written: date | None, day: date) -> Fate:
        """What has become by `day` of the provision that had this address on the day `written`."""
        return self._trails().follow(Address(address), written, day)

    def descriptions(self, rule: Address) -> list[Account]:
        """All prose about the provisions of one rule, earliest first, whatever became of its filing."""
        rows = self._db.column("SELECT data FROM accounts WHERE rule = ? ORDER BY origin", Address(rule).rule)
        accounts = [account for data in rows for account in decode(data, list[Account])]
        return sorted(accounts, key=lambda account: account.written or date.min)

    def conflicts(self) -> list[Finding]:
        """Where documents disagree, in every rule, and the corrections that match nothing."""
        heads = (
            decode(data, RuleHistory) for data in self._db.column("SELECT data FROM rules ORDER BY rule")
        )
        return [*(conflict for head in heads for conflict in head.conflicts), *self._idle_corrections()]

    def filing(self, number: str) -> Filing:
        number = resolve_filing(self._db, number)
        return self._filing(self._db.value("SELECT data FROM filings WHERE number = ?", number))

    def filings(
        self, sro: str | None = None, since: date | None = None, until: date | None = None
    ) -> Iterator[Filing]:
        """By the day of filing, earliest first, read one at a time."""
        numbers = self._db.column(
            """SELECT number FROM filings WHERE (?1 IS NULL OR sro = ?1) AND (?2 IS NULL OR day >= ?2)
            AND (?3 IS NULL OR day <= ?3) ORDER BY day, number""",
            *(sro and _code(sro), iso(since), iso(until)),
        )
        return map(self.filing, numbers)

    def entry(self, id: str) -> Entry:
        data = self._db.value("SELECT data FROM entries WHERE id = ?", id)
        if data is None:
            raise NotFound(f"no document {id} is loaded")
        return decode(data, Entry)

    def entries(self) -> list[Entry]:
        """The catalogue, earliest first."""
        return _catalogue(self._db.column("SELECT data FROM entries"))

    def notices(self, sro: str) -> list[Entry]:
        """The exchange notices addressed to one SRO's members, earliest first."""
        found = _catalogue(self._db.column("SELECT data FROM entries WHERE kind = ?", Kind.EXCHANGE_NOTICE))
        code = _code(sro)
        return [entry for entry in found if code in (entry.sro, *entry.also_for)]

    def document(self, id: str) -> Document:
        """The best form of a document, with the user's corrections of its citations."""
        found = best_form(self._db, id)
        if found is None:
            raise NotFound(f"no document {id} is loaded")
        return self._corrections().applied(id, found[1])

    def edges_into(
        self, rule: Address, as_written: bool = False, kinds: Collection[EdgeKind] = ()
    ) -> list[Edge]:
        """The edges to any provision of a rule, on any day, of these `kinds` or of all.

        An edge follows its target: it comes once for each address that the target has had, and ends when
        the target is deleted. `as_written` gives instead what the texts say, for as long as they say it.
        """
        rule = Address(rule).rule
        if as_written:
            return self._edges("rule", rule, as_written, kinds)
        related = self._trails().related_rules(rule)
        return [
            e
            for other in related
            for e in self._edges("rule", other, as_written, kinds)
            if e.target.rule == rule
        ]

    def edges_from(
        self, source: str, as_written: bool = False, kinds: Collection[EdgeKind] = ()
    ) -> list[Edge]:
        """The edges from any provision of a rule, from a filing, or from a document that has no filing."""
        known = self._db.rows("SELECT 1 FROM filings WHERE number = ?", source)
        return self._edges(
            "source", source if known or " " not in source else Address(source).rule, as_written, kinds
        )

    def network(self, day: date, proposals: bool = False) -> "MultiDiGraph[str]":
        """The whole graph on one day. A node has a `kind`; a link has a `kind` and its `edge`."""
        from networkx import MultiDiGraph

        graph: MultiDiGraph[str] = MultiDiGraph()
        standing = """SELECT address FROM trails WHERE (start IS NULL OR start <= ?1)
            AND (end IS NULL OR end > ?1) ORDER BY address"""
        graph.add_nodes_from(self._db.column(standing, iso(day)), kind="provision")
        for source in self._db.column("SELECT DISTINCT source FROM edges ORDER BY source"):
            for edge in self._edges("source", source, as_written=False, kinds=()):
                from_document = edge.kind in (EdgeKind.AMENDS, EdgeKind.MENTIONS)
                if edge.holds_on(day) and (proposals or from_document or not edge.proposal):
                    graph.add_node(edge.source, kind="document" if from_document else "provision")
                    graph.add_node(str(edge.target), kind="provision")
                    graph.add_edge(edge.source, str(edge.target), kind=edge.kind.value, edge=edge)
        return graph

    def search(
        self,
        query: str,
        sro: str | None = None,
        since: date | None = None,
        until: date | None = None,
        kind: str | None = None,
        limit: int = 20,
    ) -> list[Hit]:
        """The best texts that hold every word. `kind` is "provision" or a document's kind."""
        return search.search(self._db, query, sro and _code(sro), since, until, kind, limit)

    def rule_fingerprints(self, incoming: bool = True, kinds: Collection[EdgeKind] = ()) -> dict[str, str]:
        """By rule. Each covers its history, proposals, descriptions and edges, `incoming` ones too."""
        return fingerprints.of_rules(self._db, incoming, kinds)

    def filing_fingerprints(self) -> dict[str, str]:
        """By file number. Each covers the filing, its documents and its edges."""
        return fingerprints.of_filings(self._db)

    def document_fingerprints(self) -> dict[str, str]:
        """By id. Each covers the document, its filings, and where the provisions that it cites stand."""
        return fingerprints.of_documents(self._db)

    def derived(self, key: str, fingerprint: str) -> bytes | None:
        """What `keep_derived` kept under this key, if it was made from the same input."""
        asked = "SELECT data FROM derived WHERE key = ? AND fingerprint = ?"
        data: bytes | None = self._db.value(asked, key, fingerprint)
        return data

    def keep_derived(self, key: str, fingerprint: str, data: bytes) -> None:
        """Keep something that can be worked out again. It is dropped if the file is busy or read-only."""
        with suppress(StoreError), self._db.transaction(wait=False):
            self._db.run("INSERT OR REPLACE INTO derived VALUES (?, ?, ?)", key, fingerprint, data)

    def _trails(self) -> Trails:
        commits = self._db.value("PRAGMA data_version")
        if self._seen is None or self._seen[0] != commits:
            self._seen = commits, Trails(self._db)
        return self._seen[1]

    def _head(self, rule: Address) -> RuleHistory:
        data = self._db.value("SELECT data FROM rules WHERE rule = ?", rule)
        if data is None:
            raise NotFound(f"no loaded document shows or cites {rule}")
        return decode(data, RuleHistory)

    def _tried(self, head: RuleHistory, proposals: Sequence[str]) -> list[str]:
        """Those of the filings that touch this rule."""
        touching = {*head.proposals, *(number for revision in head.revisions for number in revision.filings)}
        return [number for typed in proposals if (number := resolve_filing(self._db, typed)) in touching]

    def _absence(self, address: Address, day: date, head: RuleHistory, tried: list[str]) -> tuple[str, ...]:
        notes = view.absence(address, day, self._trails())
        for number in dict.fromkeys((*head.proposals, *tried)):
            for amendment in (change.amendment for change in self.filing(number).changes):
                gives = amendment.target if amendment.op is Op.ADD else amendment.moved_to
                takes = amendment.op in (Op.DELETE, Op.MOVE) and amendment.target.holds(address)
                if number in tried and takes:
                    notes.append(f"{number} would {amendment.op} it.")
                elif number not in tried and gives and gives.holds(address):
                    notes.append(f"{number} would put a provision here; that change is not in force.")
        return tuple(dict.fromkeys(notes)) or ("No loaded document shows a provision at this address.",)

    def _filing(self, data: bytes) -> Filing:
        """With the old texts that earlier documents supply where the filing's own marks were lost."""
        filing = decode(data, Filing)
        known = dict(self._db.rows("SELECT address, text FROM recovered WHERE filing = ?", filing.number))

        def recovered(change: Change) -> Change:
            amendment = change.amendment
            if amendment.op is Op.ADD or amendment.target not in known:
                return change
            return replace(
                change, amendment=replace(amendment, before=known[amendment.target], before_certain=True)
            )

        return replace(filing, changes=tuple(map(recovered, filing.changes))) if known else filing

    def _edges(self, column: str, key: str, as_written: bool, kinds: Collection[EdgeKind]) -> list[Edge]:
        wanted = ", ".join(f"'{EdgeKind(kind)}'" for kind in kinds or EdgeKind)
        asked = f"SELECT data FROM edges WHERE {column} = ? AND kind IN ({wanted}) ORDER BY origin, rowid"
        rows = self._db.column(asked, key)
        edges = [decode(data, Edge) for data in rows]
        if as_written:
            return edges
        trails = self._trails()
        return [piece for edge in edges for piece in trails.followed(edge)]

    def _corrections(self) -> Corrections:
        return read_corrections(*self._db.column("SELECT toml FROM corrections ORDER BY name"))

    def _idle_corrections(self) -> Iterator[Finding]:
        corrections = self._corrections()
        for dated in corrections.dates:
            asked = "SELECT 1 FROM filings WHERE docket = ? OR number = ?"
            if not self._db.rows(asked, docket_of(dated.filing), dated.filing):
                yield Finding("unused-correction", dated.filing, None, "No such filing is loaded.")
        for cited in corrections.citations:
            asked = "SELECT DISTINCT document FROM ties WHERE own AND (docket = ? OR document = ?)"
            documents = map(self.document, self._db.column(asked, docket_of(cited.document), cited.document))
            if not any(cited.fits(found) for document in documents for found, _ in document.all_citations()):
                message = f"No citation in it reads {cited.text!r}."
                yield Finding("unused-correction", cited.document, cited.target, message)


def _catalogue(rows: list[bytes]) -> list[Entry]:
    return sorted(
        (decode(data, Entry) for data in rows), key=lambda entry: (entry.dated or date.min, entry.id)
    )


def _code(typed: str) -> str:
    sro = find_sro(typed)
    return sro.code if sro else typed
