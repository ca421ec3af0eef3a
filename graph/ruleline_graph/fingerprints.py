"""Short values that change when anything that a page or a decision could show of a thing changes.

Rows carry digests, and a fingerprint sums them, so that one more citation of a hub rule costs one row.
"""

import hashlib
from collections.abc import Collection
from typing import Any

from ruleline_graph.database import Database, digest
from ruleline_graph.records import EdgeKind


def of_rules(db: Database, incoming: bool, kinds: Collection[EdgeKind]) -> dict[str, str]:
    parts = _parts(db, "SELECT rule, digest FROM rules")
    _add(parts, db.rows("SELECT rule, sum(digest) FROM accounts GROUP BY rule"))
    _add(parts, _outgoing(db))
    if incoming:
        wanted = ", ".join(f"'{EdgeKind(kind)}'" for kind in kinds)
        which = f"WHERE kind IN ({wanted})" if kinds else ""
        into = dict(db.rows(f"SELECT rule, sum(digest) FROM edges {which} GROUP BY rule"))
        _add(parts, list(into.items()))
        crossings = db.rows("SELECT DISTINCT rule, other FROM crossings")
        _add(parts, [(rule, sum(into.get(r, 0) for r in family)) for rule, family in _families(crossings)])
    return _finished(parts)


def of_filings(db: Database) -> dict[str, str]:
    parts = _parts(db, "SELECT number, digest FROM filings")
    _add(parts, _outgoing(db))
    recovered = db.rows("SELECT filing, address || text FROM recovered ORDER BY 1, 2")
    _add(parts, [(filing, digest(text.encode())) for filing, text in recovered])
    return _finished(parts)


def of_documents(db: Database) -> dict[str, str]:
    parts = _parts(db, "SELECT id, digest FROM entries")
    outgoing = dict(_outgoing(db))
    _add(parts, list(outgoing.items()))
    owners = db.rows("SELECT document, number, digest FROM ties JOIN filings USING (docket) ORDER BY 1, 2")
    _add(parts, [(document, own + outgoing.get(number, 0)) for document, number, own in owners])
    return _finished(parts)


def _outgoing(db: Database) -> list[Any]:
    """Each source's edges, with the trails of the addresses that they name."""
    return db.rows(
        """SELECT source, sum(edges.digest + coalesce(addresses.digest, 0))
        FROM edges LEFT JOIN addresses ON address = target GROUP BY source"""
    )


def _families(crossings: list[tuple[str, str]]) -> list[tuple[str, set[str]]]:
    family: dict[str, set[str]] = {}
    for rule, other in crossings:
        small, large = sorted((family.setdefault(rule, {rule}), family.setdefault(other, {other})), key=len)
        if small is not large:
            large |= small
            family.update(dict.fromkeys(small, large))
    return list(family.items())


def _parts(db: Database, sql: str) -> dict[str, list[int]]:
    return {key: [own] for key, own in db.rows(sql)}


def _add(parts: dict[str, list[int]], rows: list[Any]) -> None:
    for key, value in rows:
        if key in parts:
            parts[key].append(value)


def _finished(parts: dict[str, list[int]]) -> dict[str, str]:
    return {
        key: hashlib.blake2b(repr(found).encode(), digest_size=8).hexdigest() for key, found in parts.items()
    }
