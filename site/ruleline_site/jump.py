"""The index with which a typed citation leads to its page. It is in shards, and a search loads one."""

import re
from collections import defaultdict

from ruleline_core.registry import sro_by_code
from ruleline_site import urls, wording
from ruleline_site.ledger import Job, Ledger
from ruleline_site.lists import Holdings
from ruleline_site.render import script

SHARDS = 16  # search.js has the same number, and the twins of `key` and `_shard`
_TITLE = 110

_Target = tuple[str, str, str, str]  # the rulebook if it is a rule, its name, its title, its page


def key(name: str) -> str:
    """What the spellings of a name share."""
    plain = re.sub(r"\b(?:rules?|no|file|release)\b|^sr\b", "", name.lower())
    return " ".join(
        re.sub(r"(?<![\d.])0+(?=\d)", "", part) for part in re.findall(r"[a-z0-9]+(?:\.[a-z0-9]+)*", plain)
    )


def _shard(plain: str) -> int:
    return sum(plain.encode()) % SHARDS


def write_jump(ledger: Ledger, held: Holdings) -> None:
    shards: list[dict[str, list[_Target]]] = [defaultdict(list) for _ in range(SHARDS)]

    def add(name: str, book: str, shown: str, title: str | None, href: str) -> None:
        plain = key(name)
        shards[_shard(plain)][plain].append((book, shown, wording.clipped(title or "", _TITLE), href))

    for each in held.rules:
        add(each.rule.number, each.rule.book, each.rule, each.title, urls.rule(each.rule))
    for filing in held.filings:
        add(filing.number.partition("@")[0], "", filing.number, filing.subject, urls.filing(filing.number))
    for entry in held.documents:
        add(entry.id, "", entry.id, wording.subject(entry.title), urls.document(entry.id))
    for decision in held.decisions:
        name = f"{decision.sro} {decision.name}"
        add(decision.name, "", name, decision.title, urls.decision(decision.sro, decision.name))
    books: dict[str, str] = {}
    for code in dict.fromkeys(each.rule.book for each in held.rules):
        sro = sro_by_code(code)
        books |= {key(name): code for name in ((*sro.names, *sro.former_codes) if sro else ())}
    books |= {key(each.rule.book): each.rule.book for each in held.rules}
    ledger.unit("books", _jump_file, "books", books)
    for number, shard in enumerate(shards):
        ledger.unit(str(number), _jump_file, str(number), shard)


def _jump_file(job: Job, name: str, data: object) -> None:
    job.write(f"jump/{name}.js", script(f"jump/{name}", data))
