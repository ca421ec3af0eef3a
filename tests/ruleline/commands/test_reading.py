from pathlib import Path

import pytest

from ruleline_extractor import limits

EXHIBIT = """SR-EXAMPLE-2020-009

EXHIBIT 5

(additions are underlined; deletions are [bracketed])

Rule 9.1. Reports

(a) A report under Rule 8.14 is due within [10]<u>20</u> days.

[(b) Reports are free.]
"""
FAULTS = Path(__file__).parent.parent / "ingest" / "faults"


@pytest.fixture
def exhibit(tmp_path):
    path = tmp_path / "exhibit.md"
    path.write_text(EXHIBIT)
    return path


def test_parse_gives_the_new_text_the_amendments_and_their_places(run, exhibit):
    [document] = run("parse", exhibit, "--json", "--body").json["documents"]
    assert [(p["address"], p["text"], p["evidence"]) for p in document["provisions"]] == [
        ("EXAMPLE 9.1", None, "exact"),
        ("EXAMPLE 9.1(a)", "A report under Rule 8.14 is due within 20 days.", "exact"),
    ]
    amended, deleted = document["amendments"]
    assert amended["values"] == [{"from": "10", "to": "20", "unit": "day"}]
    assert [deleted[key] for key in ("op", "source", "after", "before_certain")] == [
        "delete",
        "redline",
        None,
        True,
    ]
    [cited] = document["citations"]
    assert (cited["target"], cited["within"]) == ("EXAMPLE 8.14", "EXAMPLE 9.1(a)")
    assert document["body"][slice(*cited["span"])] == cited["text"] == "Rule 8.14"


def test_parse_prints_a_summary_and_warns_on_standard_error(run, specimens):
    outcome = run("parse", specimens / "SR-EXAMPLE-2018-002.txt")
    assert "EXAMPLE 6.42.04: 2018-12-31 to 2019-06-30" in outcome.out
    assert (outcome.status, outcome.err[:8]) == (0, "warning:")


@pytest.mark.parametrize(("view", "words"), [("marked", "[-10-]{+20+}"), ("before", "10"), ("after", "20")])
def test_text_marks_rejects_or_accepts(run, exhibit, view, words):
    assert f"within {words} days" in run("text", exhibit, "--view", view).out


def test_text_cannot_drive_the_terminal(run, tmp_path):
    (tmp_path / "note.html").write_text("<p>Plain &#27;[31m words</p>")
    outcome = run("text", tmp_path / "note.html")
    assert "words" in outcome.out and "\x1b" not in outcome.out


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), (b"\x89PNG....", "image"), (b"Milk and eggs.", "no SRO filing"), (None, "no such file")],
)
def test_a_bad_file_is_one_line_with_its_name_and_the_cause(run, tmp_path, content, cause):
    if content is not None:
        (tmp_path / "bad.txt").write_bytes(content)
    outcome = run("parse", tmp_path / "bad.txt", "--json")
    [line] = outcome.err.splitlines()
    assert (outcome.status, outcome.out) == (2, "")
    assert "bad.txt" in line and cause in line


@pytest.mark.parametrize(("name", "seconds", "cause"), [("crash.md", 60, "died"), ("hang.md", 0.3, "limit")])
def test_a_reader_that_crashes_or_hangs_is_reported(run, exhibit, monkeypatch, name, seconds, cause):
    monkeypatch.syspath_prepend(FAULTS)
    monkeypatch.setattr(limits, "SECONDS", seconds)
    outcome = run("parse", exhibit.rename(exhibit.with_name(name)))
    assert outcome.status == 2
    assert name in outcome.err and cause in outcome.err


def test_two_files_are_compared_by_paragraph_in_any_form(run, tmp_path):
    fees, desk = "Fees are due on the first day of each month.", "The desk is open on all trading days."
    old, new = tmp_path / "old.txt", tmp_path / "new.html"
    old.write_text(
        f"{fees}\n\n{desk}\n\nA firm may reply within 5 days.\n\nIt ends here.\n", encoding="utf-16"
    )
    new.write_text(f"<p>{desk}</p><p>A firm must reply within 3 days.</p><p>It ends here.</p><p>{fees}</p>")
    diff = run("compare", old, new, "--json").json
    assert [each["op"] for each in diff["provisions"]] == ["same", "amend", "same", "move"]
    assert [(turn["from"], turn["to"]) for turn in diff["highlights"]] == [("5", "3"), ("may", "must")]
