"""From what a person types to an address or a file number that the knowledge base has."""

from difflib import get_close_matches

from ruleline_core.address import Address
from ruleline_core.errors import NotFound
from ruleline_core.registry import file_number, sro_of_file_number
from ruleline_core.typed_address import read_address
from ruleline_graph.database import Database
from ruleline_graph.forms import docket_of

_MOST_CANDIDATES = 8


def resolve_address(db: Database, typed: str) -> Address:
    typed = _printable(typed)
    if db.rows("SELECT 1 FROM addresses WHERE address = ?", typed):
        return Address(typed)
    book, provision = read_address(typed)
    found = _named(db, book, provision)
    if len(found) == 1:
        return found[0]
    if found:
        raise NotFound(f"{typed!r} is ambiguous", found)
    rules = _named(db, book, Address.of("_", provision).number)
    if rules:
        near = [a for rule in rules for a in db.column("SELECT address FROM addresses WHERE rule = ?", rule)]
    elif elsewhere := _named(db, None, provision):
        raise NotFound(f"no loaded document shows or cites {book} {provision}", elsewhere)
    else:
        near = db.column("SELECT rule FROM rules WHERE ?1 IS NULL OR book = ?1 COLLATE NOCASE", book)
    wanted = f"{book} {provision}" if book else provision
    raise NotFound(
        f"no loaded document shows or cites {wanted}", _closest(wanted, near, 0.3 if rules else 0.5)
    )


def resolve_filing(db: Database, typed: str) -> str:
    """A file number in any spelling, or the id of one of the filing's documents."""
    typed = _printable(typed)
    if db.rows("SELECT 1 FROM filings WHERE number = ?", typed):
        return typed
    found = db.column("SELECT number FROM filings WHERE docket = ? ORDER BY 1", docket_of(typed))
    found = found or db.column(
        "SELECT number FROM ties JOIN filings USING (docket) WHERE document = ? AND own ORDER BY 1",
        typed.removeprefix("Release "),
    )
    if len(found) == 1:
        return str(found[0])
    if found:
        raise NotFound(f"{typed!r} names several filings", found)
    sro = sro_of_file_number(typed)
    near = db.column("SELECT number FROM filings WHERE ?1 IS NULL OR sro = ?1", sro and sro.code)
    wanted = file_number(typed) or typed
    raise NotFound(f"no filing {wanted} is loaded", _closest(wanted, near, 0.6))


def _printable(typed: str) -> str:
    return typed.encode(errors="replace").decode().strip()


def _named(db: Database, book: str | None, provision: str) -> list[Address]:
    """Case counts only where it tells two provisions apart."""
    found = [Address(a) for a in db.column("SELECT address FROM addresses WHERE provision = ?", provision)]
    found = [address for address in found if book is None or address.book.lower() == book.lower()]
    return sorted([address for address in found if address.partition(" ")[2] == provision] or found)


def _closest(wanted: str, known: list[str], cutoff: float) -> list[str]:
    return get_close_matches(wanted, sorted(known), _MOST_CANDIDATES, cutoff)
