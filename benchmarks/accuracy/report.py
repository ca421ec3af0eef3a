"""Scores as a table, and as a list of errors."""

from collections.abc import Callable, Iterator, Sequence

from benchmarks.accuracy.answers import Fact
from benchmarks.accuracy.scoring import Outcome, Score

_HEADINGS = ("labels", "hits", "misses", "false hits", "excused", "precision", "recall")


def table(side: str, scores: Sequence[Score]) -> Iterator[str]:
    citations = [score.citations for score in scores]
    yield _line(f"{side}, {len(scores)} documents", _HEADINGS)
    yield _row("exchange-rule citations", citations, lambda mention: mention.is_rule)
    yield _row("other citations", citations, lambda mention: not mention.is_rule)
    yield _row("all citations", citations)
    yield _row("amendments", [score.amendments for score in scores])
    yield _row("amendments, loose", [score.loose_amendments for score in scores])
    yield f"unresolved citations: {sum(score.unresolved for score in scores)}"


def errors(scores: Sequence[Score]) -> Iterator[str]:
    for score in scores:
        yield from _errors(score.name, score.citations)
        yield from _errors(score.name, score.amendments)


def _errors(name: str, outcome: Outcome[Fact]) -> Iterator[str]:
    for label in outcome.misses:
        yield f"{name}: missed at {label.position}: {' or '.join(map(str, label.names))}"
    for fact in outcome.false_hits:
        yield f"{name}: false hit: {fact}"


def _row(
    title: str, outcomes: Sequence[Outcome[Fact]], counts: Callable[[Fact], bool] = lambda _: True
) -> str:
    hits = sum(counts(label.names[0]) for outcome in outcomes for label in outcome.hits)
    misses = sum(counts(label.names[0]) for outcome in outcomes for label in outcome.misses)
    false_hits = sum(counts(fact) for outcome in outcomes for fact in outcome.false_hits)
    excused = sum(counts(fact) for outcome in outcomes for fact in outcome.excused)
    precision, recall = _share(hits, hits + false_hits), _share(hits, hits + misses)
    return _line(title, (hits + misses, hits, misses, false_hits, excused, precision, recall))


def _share(part: int, whole: int) -> str:
    return f"{part / whole:.1%}" if whole else "-"


def _line(title: str, cells: Sequence[object]) -> str:
    return f"{title:<26}" + "".join(f"{cell:>12}" for cell in cells)
