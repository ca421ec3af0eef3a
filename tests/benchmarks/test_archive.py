"""The generated archive is read as it was meant, so that the benchmarks time real work."""

from statistics import mean

import pytest

from benchmarks.archive.filings import BUSIEST, write_archive
from benchmarks.kills import pages
from ruleline import ingest
from ruleline_graph.knowledge import KnowledgeBase

DOCUMENTS = 20


@pytest.fixture(scope="module")
def kb(tmp_path_factory):
    home = tmp_path_factory.mktemp("archive")
    write_archive(home / "filings", DOCUMENTS)
    assert len(ingest(home / "filings", home / "kb.db", jobs=1).added) == DOCUMENTS
    with KnowledgeBase.open(home / "kb.db") as opened:
        yield opened


def test_a_seed_gives_one_archive_and_one_filing_more(tmp_path):
    later = [write_archive(tmp_path / name, 5, seed) for name, seed in (("a", 0), ("b", 0), ("c", 1))]
    assert pages(tmp_path / "a") == pages(tmp_path / "b") != pages(tmp_path / "c")
    assert later[0] == later[1]
    assert later[0][0] not in pages(tmp_path / "a")


def test_the_documents_are_as_long_and_as_dense_as_real_notices(kb):
    documents = [kb.document(entry.id) for entry in kb.entries()]
    assert 30_000 < mean(len(each.body.text) for each in documents) < 45_000
    assert 90 < mean(len(each.all_citations()) for each in documents) < 160
    assert not any(each.truncated for each in documents)
    assert all(filing.changes for filing in kb.filings(BUSIEST))
    assert sum(not filing.operative for filing in kb.filings()) <= 1  # the last one's order may be cut off
