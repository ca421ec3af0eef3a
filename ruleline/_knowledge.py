"""The knowledge base, as callers see it. A method imports its machinery when it is first called."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Self, TextIO

from ruleline import results
from ruleline._answers.subjects import idle_proposals
from ruleline._arguments import Day, File, at_least_one, day_or_today, given_day, several
from ruleline._opening import opened
from ruleline._shapes import rules as shape
from ruleline_core.errors import NotFound
from ruleline_graph.records import View


class KnowledgeBase:
    """Made by `ruleline.open`. Addresses may be as people type them; a day is a date or ISO text.

    `as_of` is today by default. `proposals` are file numbers to apply as if they were in force.
    """

    def __init__(self, db: File = "ruleline.db") -> None:
        self._kb = opened(Path(db))

    def close(self) -> None:
        self._kb.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def show(
        self, address: str, *, as_of: Day | None = None, proposals: Sequence[str] = ()
    ) -> results.Provision:
        """A provision and its children on one day."""
        return shape.provision(self._view(address, as_of, proposals))

    def history(self, address: str) -> results.History:
        """Every version of whatever has had the address, and each revision at or under it."""
        from ruleline._answers.lookup import history

        return history(self._kb, self._kb.resolve(address))

    def blame(
        self, address: str, *, as_of: Day | None = None, proposals: Sequence[str] = ()
    ) -> results.Blame:
        """The filing behind each paragraph."""
        from ruleline._answers.lookup import blame

        return blame(self._view(address, as_of, proposals))

    def filing(self, number: str, *, as_of: Day | None = None) -> results.Filing:
        """One filing's status, dates and changes."""
        return shape.filing(self._kb, self._kb.filing(number), day_or_today(as_of))

    def search(
        self,
        query: str,
        *,
        sro: str | None = None,
        since: Day | None = None,
        until: Day | None = None,
        kind: str | None = None,
        limit: int = 20,
    ) -> results.Search:
        """The provisions and documents that hold every word, best first. Any text is a valid query."""
        from ruleline._answers.lookup import search

        return search(
            self._kb, query, sro, given_day(since), given_day(until), kind, at_least_one("limit", limit)
        )

    def diff(
        self, subject: str, *, start: Day | None = None, end: Day | None = None, proposals: Sequence[str] = ()
    ) -> results.Diff:
        """What a filing changes, or how a provision changed from `start` to `end`.

        With no `start`, it is the latest change, or the change that the proposals would make.
        """
        from ruleline._answers.redlines import diff

        return diff(self._kb, subject, given_day(start), given_day(end), several(proposals))

    def compare(
        self, first: str, second: str, *, as_of: Day | None = None, proposals: Sequence[str] = ()
    ) -> results.Diff:
        """Any two provisions, in one rulebook or two."""
        from ruleline._answers.redlines import compare

        return compare(self._kb, first, second, day_or_today(as_of), several(proposals))

    def impact(self, subject: str, *, as_of: Day | None = None, depth: int = 3) -> results.Impact:
        """What depends on a provision, or on all that a filing changes."""
        from ruleline._answers.impact import impact

        return impact(self._kb, subject, day_or_today(as_of), at_least_one("depth", depth))

    def check(
        self,
        *,
        as_of: Day | None = None,
        watch: File | None = None,
        since: Day | None = None,
        sro: str | None = None,
    ) -> results.Check:
        """What needs a look: everywhere, in one rulebook, or in the rules that the file `watch` cites.

        With `watch`, `sro` is the rulebook of the citations that name none.
        """
        from ruleline._answers.findings import check

        return check(self._kb, day_or_today(as_of), watch, given_day(since), sro)

    def export(
        self,
        out: File | TextIO,
        *,
        format: str | None = None,
        table: str | None = None,
        as_of: Day | None = None,
        sro: str | None = None,
    ) -> None:
        """Write json, csv, graphml, dot or ical. By default the file's ending settles it, or else json."""
        from ruleline._answers.export import export

        export(self._kb, out, format, table, given_day(as_of), sro)

    def quote(self, source: results.Source) -> str:
        """The words at a place in a loaded document; all of it, if the source has no span."""
        body = self._kb.document(source.document).body.text
        start, end = source.span or (0, len(body))
        if not 0 <= start <= end <= len(body):
            raise NotFound(f"{source.document} has no characters {start} to {end}")
        return body[start:end]

    def evaluate(
        self,
        decision: str,
        inputs: Mapping[str, object],
        *,
        sro: str,
        as_of: Day | None = None,
        proposals: Sequence[str] = (),
    ) -> results.Answer:
        """What a rule gives for these facts, with the provisions behind it."""
        from ruleline._shapes.model import answer
        from ruleline_model.model import Model

        return answer(
            Model(self._kb).evaluate(decision, sro, day_or_today(as_of), several(proposals), inputs)
        )

    def _view(self, typed: str, as_of: Day | None, proposals: Sequence[str]) -> View:
        address, tried = self._kb.resolve(typed), several(proposals)
        view = self._kb.show(address, day_or_today(as_of), tried)
        return replace(view, notes=(*view.notes, *idle_proposals(self._kb, tried, address)))


def open(db: File = "ruleline.db") -> KnowledgeBase:
    """Open a knowledge base that `ingest` or `build` has made."""
    return KnowledgeBase(db)
