from datetime import date
from functools import cache
from itertools import count

import pytest

from ruleline_core.address import Address
from ruleline_core.document import Hints
from ruleline_extractor.pipeline import extract
from ruleline_graph.knowledge import KnowledgeBase
from ruleline_graph.store import Store
from ruleline_model.compiler.rule import compile_rule
from ruleline_model.compiler.texts import Text
from ruleline_model.definitions import load_definitions
from ruleline_model.model import Model
from ruleline_model.runtime.answer import decide
from ruleline_model.runtime.decision import Period
from ruleline_model.timeline import extracted
from ruleline_model.worked import in_words

extracted_once = cache(extract)


@pytest.fixture(scope="session")
def load(tmp_path_factory):
    """Ingest files, or (name, text) pairs, and return the knowledge base's path."""
    folder, numbers = tmp_path_factory.mktemp("model"), count()

    def load(*files, into=None, **hints):
        path = into or folder / f"{next(numbers)}.db"
        with Store.open(path) as store:
            for file in files:
                name, data = (
                    (file[0], file[1].encode()) if isinstance(file, tuple) else (file.name, file.read_bytes())
                )
                store.put(data, Hints(name, **hints), "1", extracted_once(data, Hints(name, **hints)))
            store.compile()
        return path

    return load


@pytest.fixture(scope="session")
def model_of():
    opened = []

    def model_of(path, extensions=()):
        opened.append(KnowledgeBase.open(path))
        return Model(opened[-1], extensions)

    yield model_of
    for kb in opened:
        kb.close()


@pytest.fixture(scope="session")
def real_db(load, corpus):
    return load(*sorted((corpus / "filings").iterdir()))


@pytest.fixture(scope="session")
def real(model_of, real_db):
    return model_of(real_db)


@pytest.fixture(scope="session")
def specimen_db(load, specimens):
    return load(*sorted(path for path in specimens.iterdir() if path.name.startswith(("SR-", "EXAMPLE-"))))


@pytest.fixture(scope="session")
def specimen(model_of, specimen_db):
    return model_of(specimen_db)


@pytest.fixture(scope="session")
def unseen(load, model_of, corpus):
    """Rules that no pattern was written for: FINRA's rulebook, and the Register's notices."""
    path = load(*sorted((corpus / "finra-rules").iterdir()), rulebook="FINRA", as_of=date(2025, 1, 1))
    notices = (corpus / "federal-register" / "notices").glob("*")
    return model_of(load(*(n for n in notices if "Arca-2023" in n.name or "BZX-2024" in n.name), into=path))


@pytest.fixture(scope="session")
def rulebook(load, model_of):
    """The model of one rule of the specimen exchange, given as rulebook text."""

    def rulebook(*rules, extensions=()):
        files = [(f"{n}.txt", text) for n, text in enumerate(rules)]
        return model_of(load(*files, rulebook="EXAMPLE", as_of=date(2020, 1, 1)), extensions)

    return rulebook


@pytest.fixture(scope="session")
def compiled():
    """The decisions, by name, of provisions given as paragraph -> words."""

    def compiled(provisions):
        provisions = {"(a)": provisions} if isinstance(provisions, str) else provisions
        texts = [Text(Address(f"EXAMPLE 1.1{path}"), words) for path, words in provisions.items()]
        found = compile_rule(texts, load_definitions().vocabulary)
        return {
            name: extracted(each.topic, "EXAMPLE", [Period(table=each.table)]) for name, each in found.items()
        }

    return compiled


def facts_of(typed):
    return dict(fact.split("=") for fact in typed.split())


@pytest.fixture(scope="session")
def answer():
    """A compiled decision's outputs in words, for facts typed as on the command line."""
    return lambda decision, typed="": in_words(decide(decision, date.min, facts_of(typed), {}).outputs)


@pytest.fixture(scope="session")
def ask():
    """A model's Answer to "NAME SRO DAY [+FILE_NO] key=value..."."""

    def ask(model, typed):
        name, sro, day, *rest = typed.split()
        proposals = [word[1:] for word in rest if word.startswith("+")]
        facts = facts_of(" ".join(word for word in rest if "=" in word))
        return model.evaluate(name, sro, date.fromisoformat(day), proposals, facts)

    return ask
