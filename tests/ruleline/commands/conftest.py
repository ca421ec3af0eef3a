import pytest

import ruleline


def _loaded(tmp_path_factory, folder):
    db = tmp_path_factory.mktemp("rules") / "rules.db"
    assert ruleline.ingest(folder, db, jobs=1).refused == ()
    return db


@pytest.fixture(scope="session")
def specimen_db(tmp_path_factory, specimens):
    return _loaded(tmp_path_factory, specimens)


@pytest.fixture(scope="session")
def reference_db(tmp_path_factory, corpus):
    return _loaded(tmp_path_factory, corpus / "filings")


@pytest.fixture
def ask(run, specimen_db):
    return lambda *arguments: run(*arguments, "--db", specimen_db)


@pytest.fixture
def ask_reference(run, reference_db):
    return lambda *arguments: run(*arguments, "--db", reference_db, "--json")
