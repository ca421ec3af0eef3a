"""The accuracy benchmark's scorer, on made-up documents, and the soundness of its label files."""

from dataclasses import replace

import pytest

from benchmarks.accuracy import answers as label_files
from benchmarks.accuracy import report
from benchmarks.accuracy.__main__ import main
from benchmarks.accuracy.answers import SIDES, load, load_side
from benchmarks.accuracy.scoring import score
from ruleline_core.address import Address
from ruleline_core.amendment import Amendment, Op, Origin
from ruleline_core.body import Body, Span
from ruleline_core.citation import Authority, Citation
from ruleline_core.document import Document, Footnote, Kind
from ruleline_core.errors import Refused
from ruleline_core.provision import Evidence, Provision, Redline, Wording

FILING = "SR-EX-2020-01"


def cite(target, note=0, authority=Authority.RULE, page=None):
    """A citation in footnote `note`, or in the body."""
    return Citation("words", Span(100 * note, 100 * note + 5, page), authority, target)


def change(op, target, moved_to=None):
    return Amendment(Address(target), Op(op), Origin.NARRATIVE, Span(0, 5), moved_to and Address(moved_to))


def document(*citations, **fields):
    notes = tuple(Footnote(str(n), "", Span(100 * n, 100 * n + 50)) for n in (1, 2))
    fields = {"file_numbers": (FILING,), "release": "34-1", **fields}
    return Document(Kind.NOTICE, Body(""), footnotes=notes, citations=citations, **fields)


def counts(outcome):
    return len(outcome.hits), len(outcome.misses), len(outcome.false_hits)


@pytest.fixture
def scored(tmp_path):
    def run(labels, *documents):
        path = tmp_path / "example.toml"
        path.write_text(f'file = "example.txt"\nfiling = "{FILING}"\n{labels}')
        return score(load(path), documents)

    return run


@pytest.mark.parametrize(
    ("place", "found", "expected"),
    [
        ("body", [cite("EX 1.1(a)")], (1, 0, 0)),
        ("body", [cite("Ex 1.1(a)")], (1, 0, 0)),
        ("body", [cite("EX 1.1(A)")], (0, 1, 1)),
        ("body", [cite("EX 1.1")], (0, 1, 1)),
        ("body", [cite("OTHER 1.1(a)")], (0, 1, 1)),
        ("body", [cite("EX 1.1(a)")] * 2, (1, 0, 1)),
        ("1", [cite("EX 1.1(a)", note=1)], (1, 0, 0)),
        ("1", [cite("EX 1.1(a)", note=2)], (0, 1, 1)),
        ("1", [cite("EX 1.1(a)")], (0, 1, 1)),
        ("1?", [cite("EX 1.1(a)")], (1, 0, 0)),
    ],
)
def test_a_citation_must_have_the_place_the_rulebook_and_the_pinpoint(scored, place, found, expected):
    result = scored(f'citations = [[0, "{place}", "rule", "EX 1.1(a)"]]', document(*found))
    assert counts(result.citations) == expected


def test_a_label_with_a_lost_number_leaves_another_labels_find_alone(scored):
    labels = 'citations = [[0, "2?", "rule", "EX 1"], [0, "1", "rule", "EX 1"]]'
    assert counts(scored(labels, document(cite("EX 1", note=1), cite("EX 1", note=2))).citations) == (2, 0, 0)


def test_other_names_and_optional_labels_are_excused_once_and_earn_nothing(scored):
    labels = """citations = [[0, "body", "release", "Release 34-9", "80 FR 1"]]
                optional_citations = [[0, "body", "rule", "EX 1"], [0, "body", "rule", "EX 2"]]"""
    page = cite("80 FR 1", authority=Authority.REGISTER)
    assert counts(scored(labels, document(page)).citations) == (1, 0, 0)
    assert counts(scored(labels, document(page, page)).citations) == (1, 0, 1)
    found = document(page, cite("Release 34-9", authority=Authority.RELEASE), cite("EX 1"), cite("EX 1"))
    outcome = scored(labels, found).citations
    assert (counts(outcome), len(outcome.excused)) == ((1, 0, 1), 2)


def test_notices_and_fee_schedules_may_be_spelled_either_way(scored):
    labels = 'citations = [[0, "body", "notice", "20-01"], [0, "body", "rule", "EX Fees Schedule"]]'
    found = document(cite("EX Notice 20-01", authority=Authority.NOTICE), cite("EX Fee Schedule"))
    assert counts(scored(labels, found).citations) == (2, 0, 0)


def test_an_unresolved_citation_is_a_miss_and_no_claim(scored):
    result = scored('citations = [[0, "body", "rule", "EX 1"]]', document(cite(None)))
    assert (counts(result.citations), result.unresolved) == ((0, 1, 0), 1)


def test_only_the_labelled_document_and_pages_are_scored(scored):
    own = cite(FILING, authority=Authority.FILING), cite("Release 34-1", authority=Authority.RELEASE)
    ours = document(*own, cite("EX 1", page=2), cite("EX 2", page=3))
    neighbour = replace(document(cite("EX 3")), file_numbers=("SR-EX-2020-02",))
    outcome = scored("last_page = 2", ours, neighbour).citations
    assert [mention.target for mention in outcome.false_hits] == ["EX 1"]


def test_citations_in_rule_text_are_scored(scored):
    wording = Wording(Address("EX 5"), "words", Evidence.EXACT, citations=(cite("EX 1"),))
    redline = Redline((Provision(None, wording, Span(0, 5)),), Span(0, 5))
    result = scored('citations = [[0, "body", "rule", "EX 1"]]', document(redlines=(redline,)))
    assert counts(result.citations) == (1, 0, 0)


@pytest.mark.parametrize(
    ("found", "exact", "loose"),
    [
        (change("move", "EX 1.1(a)", "EX 1.1(b)"), (1, 0, 0), (1, 0, 0)),
        (change("move", "EX 1.1(a)(1)", "EX 1.1(b)(1)"), (0, 1, 1), (1, 0, 0)),
        (change("move", "EX 1.1", "EX 1.1(b)"), (0, 1, 1), (1, 0, 0)),
        (change("move", "EX 1.1(a)", "EX 1.1(c)"), (0, 1, 1), (0, 1, 1)),
        (change("move", "EX 1.1(a)"), (0, 1, 1), (0, 1, 1)),
        (change("amend", "EX 1.1(a)"), (0, 1, 1), (0, 1, 1)),
    ],
)
def test_amendments_are_scored_exactly_and_loosely(scored, found, exact, loose):
    result = scored('amendments = [[0, ["move", "EX 1.1(a)", "EX 1.1(b)"]]]', document(amendments=(found,)))
    assert (counts(result.amendments), counts(result.loose_amendments)) == (exact, loose)


def test_one_loose_find_meets_one_label(scored):
    labels = 'amendments = [[0, ["amend", "EX 1.1(a)"]], [0, ["amend", "EX 1.1(b)"]]]'
    result = scored(labels, document(amendments=(change("amend", "EX 1.1"),)))
    assert counts(result.loose_amendments) == (1, 1, 0)


def test_the_table_reports_rules_and_other_authorities_apart(scored):
    labels = """citations = [
        [0, "body", "rule", "EX 1"], [0, "body", "rule", "EX 2"], [0, "body", "register", "80 FR 1"]]"""
    pages = [cite(f"80 FR {page}", authority=Authority.REGISTER) for page in (1, 2, 3, 4)]
    lines = report.table("tuning", [scored(labels, document(cite("EX 1"), *pages))])
    assert [" ".join(line.split()) for line in lines][1:5] == [
        "exchange-rule citations 2 1 1 0 0 100.0% 50.0%",
        "other citations 1 1 0 3 0 25.0% 100.0%",
        "all citations 3 2 1 3 0 40.0% 66.7%",
        "amendments 0 0 0 0 0 - -",
    ]


@pytest.fixture
def small_benchmark(tmp_path, monkeypatch):
    for number, side in enumerate(SIDES, 1):
        (tmp_path / side).mkdir()
        labels = f'file = "{side}.txt"\ncitations = [[7, "body", "rule", "EX {number}"]]'
        (tmp_path / side / f"{side}-one.toml").write_text(labels)
        (tmp_path / f"{side}.txt").write_text("EX 9")
    monkeypatch.setattr(label_files, "LABELS", tmp_path)
    monkeypatch.setenv("RULELINE_CORPUS", str(tmp_path))
    return tmp_path


def cite_the_text(data, hints):
    return [document(cite(data.decode()))]


def test_errors_are_listed_for_the_tuning_side_only(small_benchmark, capsys):
    assert main(cite_the_text, ["--errors"]) == 0
    printed = capsys.readouterr().out
    assert "tuning-one: missed at 7: EX 1 (body)\ntuning-one: false hit: EX 9 (body)" in printed
    assert "held-out, 1 documents" in printed
    assert "held-out-one" not in printed


def test_one_side_does_not_touch_the_others_files(small_benchmark, capsys):
    (small_benchmark / "held-out.txt").unlink()
    assert main(cite_the_text, ["--side", "tuning"]) == 0
    assert main(cite_the_text, []) == 2
    assert "held-out.txt is missing; set RULELINE_CORPUS" in capsys.readouterr().err


def test_a_refused_file_misses_its_labels(small_benchmark, capsys):
    def refuse(data, hints):
        raise Refused("it is empty")

    assert main(refuse, ["--side", "tuning"]) == 0
    printed = capsys.readouterr()
    assert "all citations 1 0 1 0 0 - 0.0%" in " ".join(printed.out.split())
    assert "it is empty" in printed.err


@pytest.mark.parametrize("side", SIDES)
def test_the_readme_counts_the_labels(side):
    labelled = load_side(side)
    citations = [label for answers in labelled for label in answers.citations]
    amendments = [label for answers in labelled for label in answers.amendments]
    figures = (
        len(labelled),
        sum(not label.optional for label in citations),
        sum(not label.optional and label.names[0].is_rule for label in citations),
        sum(not label.optional for label in amendments),
        sum(label.optional for label in citations),
        sum(label.optional for label in amendments),
    )
    row = f"| `labels/{side}` | {' | '.join(f'{figure:,}' for figure in figures)} |"
    assert row in (label_files.LABELS.parent / "README.md").read_text(encoding="utf-8")


def test_labels_point_into_corpus_files_and_no_file_is_on_both_sides(corpus):
    tuning, held_out = map(load_side, SIDES)
    assert {answers.file for answers in tuning}.isdisjoint(answers.file for answers in held_out)
    for answers in tuning + held_out:
        size = (corpus / answers.file).stat().st_size
        last = max(label.position for label in answers.citations + answers.amendments)
        assert last <= (answers.last_page or size), answers.name
