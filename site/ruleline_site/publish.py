"""Writing the site and the model's files into one folder."""

import gc
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TypeVar

from ruleline_core.address import Address
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.records import Finding
from ruleline_graph.research.check import check
from ruleline_graph.store import Progress
from ruleline_model.reports import ExampleResult
from ruleline_site import urls
from ruleline_site.citation_pages import citations_page, mentions_page
from ruleline_site.decision_pages import decision_page, model_files
from ruleline_site.document_pages import document_page
from ruleline_site.filing_pages import filing_page
from ruleline_site.folder import replacing
from ruleline_site.jump import write_jump
from ruleline_site.ledger import Job, Ledger, open_ledger
from ruleline_site.lists import Holdings, write_lists
from ruleline_site.render import page
from ruleline_site.rule_pages import RuleSummary, changes_page, history_page, version_page
from ruleline_site.search_index import write_search_index
from ruleline_site.watched import Watched, digest

T = TypeVar("T")

_COLLECT_AFTER = 100_000  # new objects
_ASSETS = Path(__file__).with_name("assets")


@dataclass(frozen=True, slots=True)
class Report:
    """`written` and `kept` count files: those made anew, and those taken over from the last build."""

    home: Path
    rules: int
    filings: int
    documents: int
    decisions: int
    written: int
    kept: int
    warnings: tuple[str, ...] = ()


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """A build keeps millions of records and makes few cycles; looking for those takes a tenth of its time."""
    usual = gc.get_threshold()
    gc.set_threshold(_COLLECT_AFTER)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@_seldom_collecting()
def publish(
    kb: KnowledgeBase, out: Path, *, search_index: bool = True, progress: Progress | None = None
) -> Report:
    """Replace the site in `out`, once the new one is whole. A folder that holds anything else is refused."""
    with replacing(out) as draft, Watched(kb) as watched, open_ledger(watched, draft) as ledger:
        held = _write_pages(ledger, progress)
        watched.forget()
        checked, findings = _findings(kb, held)
        write_lists(ledger, held, findings, checked)
        write_jump(ledger, held)
        indexed = _searched(held) if search_index else []
        ledger.unit("", _search_page, write_search_index(ledger, indexed, progress))
        ledger.unit("", _assets)
    warnings = ("An ingest is unfinished, so the site may lack some documents.",) if kb.unfinished() else ()
    counts = len(held.rules), len(held.filings), len(held.documents), len(held.decisions)
    return Report(out / "index.html", *counts, draft.written, draft.kept, warnings)


def _write_pages(ledger: Ledger, progress: Progress | None) -> Holdings:
    def counted(stage: str, things: Sequence[T]) -> Iterator[T]:
        for done, thing in enumerate(things, 1):
            yield thing
            if progress:
                progress(stage, done, len(things))

    kb = ledger.kb
    # Rulebook by rulebook, so that the rules that one page needs are still at hand for the next.
    numbers = sorted(kb.numbers)
    ids = [entry.id for entry in sorted(kb.entries(), key=lambda entry: entry.sro or "")]
    rules = [_write_rule(ledger, rule) for rule in counted("rule pages", kb.rules())]
    filings = [ledger.unit(number, filing_page, number) for number in counted("filing pages", numbers)]
    documents = [ledger.unit(id, document_page, id) for id in counted("document pages", ids)]
    examples: dict[tuple[str, str], list[ExampleResult]] = defaultdict(list)
    for result in kb.model.examples():
        examples[result.example.sro, result.example.decision].append(result)

    def model(job: Job, _decisions: bytes) -> list[str]:
        return model_files(job, kb.model, ledger.draft)

    files = {name.lower(): name for name in ledger.unit("", model, digest(kb.decisions))}
    for each in counted("decision pages", kb.decisions):
        dmn = files.get(f"model/dmn/{each.sro}/{each.name}.dmn".lower())
        ledger.unit(f"{each.sro} {each.name}", decision_page, each, examples[each.sro, each.name], dmn)
    filings.sort(key=lambda filing: (filing.filed or date.min, filing.number), reverse=True)
    documents.sort(key=lambda entry: (entry.dated or date.min, entry.id), reverse=True)
    return Holdings(rules, filings, documents, kb.decisions)


def _write_rule(ledger: Ledger, rule: Address) -> RuleSummary:
    summary = ledger.unit(rule, history_page, rule)
    latest = summary.starts[-1] if summary.starts else None
    ledger.unit(rule, version_page, rule, latest, urls.rule(rule), True)
    for start in summary.starts:
        ledger.unit(f"{rule} {start}", version_page, rule, start, urls.version(rule, start), False)
        if start:
            ledger.unit(f"{rule} {start}", changes_page, rule, start)
    ledger.unit(rule, citations_page, rule, latest)
    ledger.unit(rule, mentions_page, rule, summary.title, latest)
    return summary


def _findings(kb: KnowledgeBase, held: Holdings) -> tuple[date | None, tuple[Finding, ...]]:
    """As of the last day that the documents tell of."""
    days = [held.horizon, *(rule.starts[-1] for rule in held.rules if rule.starts)]
    day = max(filter(None, days), default=None)
    return day, check(kb, day or date.min)


def _searched(held: Holdings) -> list[str]:
    dated = [(entry.dated or date.min, urls.document(entry.id)) for entry in held.documents]
    dated += [(filing.filed or date.min, urls.filing(filing.number)) for filing in held.filings]
    return [
        *(name for _, name in sorted(dated)),
        *(urls.rule(each.rule) for each in held.rules if each.opening),
        *(urls.decision(each.sro, each.name) for each in held.decisions),
    ]


def _search_page(job: Job, parts: int) -> None:
    page(job, "search.html", "search.html", parts=parts)


def _assets(job: Job) -> None:
    """The style is kept in parts, and served as one file."""
    job.write("assets/site.css", b"\n".join(path.read_bytes() for path in sorted(_ASSETS.glob("*.css"))))
    for path in sorted((*_ASSETS.glob("*.js"), *_ASSETS.glob("*.svg"))):
        job.write(f"assets/{path.name}", path.read_bytes())
