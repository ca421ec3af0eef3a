import random
from datetime import timedelta
from itertools import product

import pytest

from ruleline_core.amendment import Op
from ruleline_core.citation import Tense
from ruleline_core.document import Event, Kind, Route
from ruleline_core.provision import GAP, Evidence
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.store import Store
from tests.graph import papers
from tests.graph.papers import compiled, everything, put, rulebook
from tests.graph.random_history import FIRST_DAY, History

DAY = timedelta(days=1)


def exact_texts(histories, day):
    """By rule, in outline order."""
    versions = (version for history in histories for version in history.on(day))
    return by_rule({v.address.partition(" ")[2]: v.text for v in versions if v.evidence is Evidence.EXACT})


def by_rule(texts):
    return sorted(texts.items(), key=lambda pair: pair[0].partition("(")[0])


def assert_true_on_every_day(kb, history):
    histories = [kb.history(rule) for rule in kb.rules()]
    truth = dict(history.truth)  # of several changes on one day, the last
    ends = [*list(truth)[1:], history.last_day + DAY]
    for (start, texts), end in zip(truth.items(), ends, strict=True):
        assert exact_texts(histories, start) == by_rule(texts), start
        assert exact_texts(histories, end - DAY) == by_rule(texts), end - DAY
    assert {revision.day for found in histories for revision in found.revisions} <= set(truth)
    assert kb.conflicts() == []


@pytest.mark.parametrize("seed", range(6))
def test_a_first_rulebook_and_fifty_filings_in_any_order_give_the_true_text_on_every_day(tmp_path, seed):
    history = History(seed, lose_marks=seed % 2)
    documents = [rulebook(*history.truth[0]), *history.documents]
    random.Random(seed).shuffle(documents)
    with compiled(tmp_path / "kb.db", documents) as kb:
        assert_true_on_every_day(kb, history)


@pytest.mark.parametrize("seed", range(6, 10))
def test_a_last_rulebook_anchors_the_history_backwards(tmp_path, seed):
    history = History(seed)
    documents = [*history.documents, rulebook(history.last_day, history.texts())]
    random.Random(seed).shuffle(documents)
    with compiled(tmp_path / "kb.db", documents) as kb:
        assert_true_on_every_day(kb, history)


def test_show_agrees_with_the_history(tmp_path):
    history = History(10, filings=15)
    with compiled(tmp_path / "kb.db", [rulebook(*history.truth[0]), *history.documents]) as kb:
        for day, texts in dict(history.truth).items():
            for address, text in texts.items():
                assert kb.show(kb.resolve(address), day).text == text


@pytest.mark.parametrize("seed", range(11, 14))
def test_compiling_after_each_addition_and_removal_equals_one_clean_compile(tmp_path, seed):
    history, chance = History(seed, filings=14), random.Random(seed)
    documents = [rulebook(FIRST_DAY, history.truth[0][1]), *history.documents]
    kept = {}
    with Store.open(tmp_path / "stepwise.db") as store:
        for document in chance.sample(documents, len(documents)):
            [name] = put(store, document)
            kept[name] = document
            store.compile()
        for name in chance.sample(sorted(kept), 5):
            store.remove(name)
            del kept[name]
            store.compile()
    clean = compiled(tmp_path / "clean.db", [document for document in documents if document in kept.values()])
    with KnowledgeBase.open(tmp_path / "stepwise.db") as stepwise, clean:
        assert everything(stepwise) == everything(clean)


def nonsense(chance):
    """Documents that contradict each other and themselves, as misread ones can."""

    def address():
        return chance.choice(["5.1", "5.2"]) + "".join(chance.choices(["(a)", "(b)"], k=chance.randint(0, 3)))

    def text():
        return chance.choice(
            ["An order.", "See Rule 5.1(a).", f"A.\n{GAP}", "A.\nB.", None, papers.NO_CHANGE]
        )

    def day():
        return FIRST_DAY + chance.randint(0, 6) * 15 * DAY

    parts = (
        lambda: papers.amend(address(), text(), text(), chance.choice([None, address()])),
        lambda: papers.unmarked(papers.amend(address(), "An order.", text())),
        lambda: papers.add(address(), text()),
        lambda: papers.delete(address(), text()),
        lambda: papers.told(chance.choice(list(Op)), address(), to=chance.choice([None, address()])),
        lambda: papers.described(address(), chance.choice(list(Tense)), "It says so."),
        lambda: papers.milestone(
            chance.choice(list(Event)),
            day(),
            papers.number(chance.randint(1, 6)),
            chance.choice([(), [address()]]),
        ),
    )
    for _ in range(14):
        yield papers.release(
            chance.choice([None, *range(1, 7)]),
            chance.choice([*Kind, *[Kind.IMMEDIATELY_EFFECTIVE] * 8]),
            chance.choice([None, day(), day(), day()]),
            *(chance.choice(parts)() for _ in range(chance.randint(0, 6))),
            prose=f"See Rule {address()}.",
            filed=chance.choice([None, day(), day()]),
            route=chance.choice([None, *Route]),
        )


@pytest.mark.parametrize("seed", [*range(15), 317])
def test_contradictory_documents_still_give_one_outline_for_each_day(tmp_path, seed):
    with compiled(tmp_path / "kb.db", nonsense(random.Random(seed))) as kb:
        numbers = [filing.number for filing in kb.filings()]
        for rule, proposals in product(kb.rules(), ([], numbers[:1], numbers)):
            history = kb.history(rule, proposals)
            assert all(v.start < v.end for v in history.versions if v.start and v.end)
            for day in (FIRST_DAY - 9 * DAY, *(revision.day for revision in history.revisions)):
                addresses = [version.address for version in history.on(day)]
                assert len(set(addresses)) == len(addresses)
                assert all(a.parent in addresses[:n] for n, a in enumerate(addresses) if a.parent)
                assert kb.show(rule.child("(a)"), day, proposals).day == day
